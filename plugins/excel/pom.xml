<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.tangentia</groupId>
    <artifactId>tangentia-parent</artifactId>
    <version>1.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>tangentia-excel</artifactId>
  <name>Tangentia Excel</name>
  <description>Reads Excel workbooks.</description>

  <properties>
    <module.name>org.tangentia.excel</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.tangentia</groupId>
      <artifactId>tangentia-formats</artifactId>
    </dependency>
    <dependency>
      <groupId>org.dhatim</groupId>
      <artifactId>fastexcel-reader</artifactId>
      <version>0.20.2</version>
    </dependency>
  </dependencies>
</project>
