<?xml version="1.0" encoding="UTF-8"?>
<!--
  Maven settings that the build itself needs, such as a profile to activate.
  This file ships in the kit: keep mirrors, proxies and passwords in ~/.m2/settings.xml.
-->
<settings xmlns="http://maven.apache.org/SETTINGS/1.0.0">
</settings>
