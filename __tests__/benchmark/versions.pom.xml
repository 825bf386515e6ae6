<?xml version="1.0" encoding="UTF-8"?>
<!-- Neighbouring releases of large jars, for the kit that holds several versions of everything. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>org.example</groupId>
  <artifactId>versions</artifactId>
  <version>1.0</version>
  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.6.1</version>
        <configuration>
          <artifactItems>
            <item><groupId>com.google.guava</groupId><artifactId>guava</artifactId><version>32.1.2-jre</version></item>
            <item><groupId>com.google.guava</groupId><artifactId>guava</artifactId><version>32.1.3-jre</version></item>
            <item><groupId>com.google.guava</groupId><artifactId>guava</artifactId><version>33.0.0-jre</version></item>
            <item><groupId>com.ibm.icu</groupId><artifactId>icu4j</artifactId><version>74.1</version></item>
            <item><groupId>com.ibm.icu</groupId><artifactId>icu4j</artifactId><version>74.2</version></item>
            <item><groupId>org.codehaus.groovy</groupId><artifactId>groovy</artifactId><version>3.0.19</version></item>
            <item><groupId>org.codehaus.groovy</groupId><artifactId>groovy</artifactId><version>3.0.20</version></item>
            <item><groupId>org.codehaus.groovy</groupId><artifactId>groovy</artifactId><version>3.0.21</version></item>
          </artifactItems>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
