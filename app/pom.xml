<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.tangentia</groupId>
    <artifactId>tangentia-parent</artifactId>
    <version>1.0.0-SNAPSHOT</version>
  </parent>

  <artifactId>tangentia-app</artifactId>
  <description>The command line and the distribution.</description>

  <dependencies>
    <dependency>
      <groupId>org.tangentia</groupId>
      <artifactId>tangentia-core</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.tangentia</groupId>
      <artifactId>tangentia-manifolds</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.tangentia</groupId>
      <artifactId>tangentia-linesearch</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.tangentia</groupId>
      <artifactId>tangentia-directions</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.tangentia</groupId>
      <artifactId>tangentia-problems</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.tangentia</groupId>
      <artifactId>tangentia-formats</artifactId>
      <scope>runtime</scope>
    </dependency>
    <dependency>
      <groupId>org.tangentia</groupId>
      <artifactId>tangentia-openblas</artifactId>
      <scope>runtime</scope>
    </dependency>
  </dependencies>
</project>
