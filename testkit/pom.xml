<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.tangentia</groupId>
    <artifactId>tangentia-parent</artifactId>
    <version>1.1.0</version>
  </parent>

  <artifactId>tangentia-testkit</artifactId>
  <name>Tangentia Test Kit</name>
  <description>Contract tests that a plugin author inherits.</description>

  <properties>
    <module.name>org.tangentia.testkit</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.tangentia</groupId>
      <artifactId>tangentia-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <scope>compile</scope>
    </dependency>
  </dependencies>
</project>
