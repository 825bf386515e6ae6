<?xml version="1.0" encoding="UTF-8"?>
<!-- Its parent's plugins are those of a real Apache build, and fill the benchmark's kit. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.apache.commons</groupId>
    <artifactId>commons-parent</artifactId>
    <version>69</version>
  </parent>
  <groupId>org.example</groupId>
  <artifactId>bench</artifactId>
  <version>1.0</version>
</project>
