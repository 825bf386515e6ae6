<!-- Like get, but through the kit: the first build saves the file there, and later ones need no network. -->
<macrodef name="get-through-kit">
  <attribute name="src"/>
  <attribute name="dest"/>
  <sequential>
    <property environment="kit.env"/>
    <local name="kit.path"/>
    <local name="kit.file"/>
    <local name="kit.folder"/>
    <local name="kit.url"/>
    <loadresource property="kit.path">
      <string value="@{src}"/>
      <filterchain>
        <replaceregex pattern="^\w+:/*([^/]*@)?" replace=""/>
        <replaceregex pattern="[^\w./+-]|\.\." replace="_" flags="g"/>
      </filterchain>
    </loadresource>
    <property name="kit.file" location="${kit.env.PROJECT_PREFIX}/kit/downloads/${kit.path}"/>
    <dirname property="kit.folder" file="${kit.file}"/>
    <mkdir dir="${kit.folder}"/>
    <get src="@{src}" dest="${kit.file}" skipexisting="true"/>
    <makeurl property="kit.url" file="${kit.file}"/>
    <get src="${kit.url}" dest="@{dest}"/>
  </sequential>
</macrodef>
