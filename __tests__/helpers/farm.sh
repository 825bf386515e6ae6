#!/bin/bash
# Runs in new user, mount and network namespaces, in a folder that holds sources/. $1 is the project to hide.
set -e
exec 2>&1
farm=$PWD
mkdir -p home rpms root upper work
ip link set lo up
mount -t tmpfs hidden "$1"
mount -t overlay share -o "lowerdir=/usr/share,upperdir=$farm/upper,workdir=$farm/work" /usr/share
cat >home/.rpmmacros <<EOF
%_rpmdir $farm/rpms
%_binary_payload w0.gzdio
%_javadir %{_datadir}/java
%_jnidir %{_prefix}/lib/java
%_javadocdir %{_datadir}/javadoc
%_mavenpomdir %{_datadir}/maven-poms
%java_arches %{_arch}
%mkrel() %1.mga
EOF

build() {
  env -i HOME="$farm/home" PATH=/usr/bin:/bin JAVA_TOOL_OPTIONS="$JAVA_TOOL_OPTIONS -Duser.home=$farm/home" \
    rpmbuild -bb --nodeps --define "_sourcedir $1" "$1/${1##*/}.spec"
}

build "$(echo "$farm"/sources/*-kit)"
rpm2cpio rpms/*/*.rpm | cpio --quiet -idD /
for package in "$farm"/sources/*; do
  [[ $package == *-kit ]] || build "$package"
done
for rpm in rpms/*/*.rpm; do
  [[ $rpm == *-kit-[0-9]* ]] || rpm2cpio "$rpm" | cpio --quiet -iduD root
done
