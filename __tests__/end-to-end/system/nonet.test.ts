import { expectRefusal, Workspace } from '../../helpers/workspace';

// All of it happens in private mount and network namespaces, on a copy-on-write /etc.
const PRIVATE_MACHINE = `mkdir upper work; mount -t overlay etc -o "lowerdir=/etc,upperdir=$PWD/upper,workdir=$PWD/work" /etc
for folder in /var/log /var/mail /run; do [ ! -d $folder ] || mount -t tmpfs empty $folder; done
mkdir homes; sed -i '/^HOME=/d' /etc/default/useradd; echo "HOME=$PWD/homes" >>/etc/default/useradd
ip link set lo up; ip link add near type veth peer name far; ip link set far up; ip link set near up
ip address add 192.0.2.1/24 dev near; ip address add 2001:db8::1/64 dev near nodad
reaches() { setpriv --reuid "$1" bash -c "echo >/dev/udp/$2/9" 2>/dev/null && echo -n 'yes ' || echo -n 'no '; }
rules() { { iptables -S; ip6tables -S; } | grep -c owner || true; }`;

test('the nonet user reaches only loopback, over IPv4 and IPv6, and both commands can be run twice', async () => {
  const space = new Workspace();
  const script = `${PRIVATE_MACHINE}
    for time in 1 2; do gjp set-up-nonet-user --yes >&2; done; rules
    for user in root nonet; do for address in 192.0.2.2 2001:db8::2 127.0.0.1 ::1; do reaches $user $address; done; echo; done
    for time in 1 2; do gjp tear-down-nonet-user --yes >&2; done; rules; id nonet 2>/dev/null || echo gone`;
  // A second user needs more ids than one, which only root or subordinate ids give.
  const namespaces = process.getuid() === 0 ? ['unshare', '-mn'] : ['unshare', '--map-auto', '-rmn'];
  if (process.getuid() !== 0) space.write({ 'bin/sudo': '#!/bin/sh\nexec "$@"\n' });
  expect(await space.run([...namespaces, 'bash', '-ec', script])).toMatchObject({
    stdout: '2\nyes yes yes yes \nno no yes yes \n0\ngone\n',
    status: 0,
  });
});

test('the commands are shown, and nothing runs without consent', async () => {
  const space = new Workspace();
  space.write({ 'bin/sudo': '#!/bin/sh\ntouch ran\n' });
  expectRefusal(
    await space.tryGjp('set-up-nonet-user'),
    /useradd[^]*iptables -I[^]*ip6tables -I[^]*--yes/,
    2,
  );
  expect(space.exists('ran')).toBe(false);
});
