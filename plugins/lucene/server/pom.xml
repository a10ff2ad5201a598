<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.kstem</groupId>
    <artifactId>kstem-parent</artifactId>
    <version>${revision}</version>
  </parent>
  <artifactId>kstem-server</artifactId>

  <dependencies>
    <dependency>
      <groupId>org.apache.lucene</groupId>
      <artifactId>lucene-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.kstem</groupId>
      <artifactId>kstem-completion</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.apache.lucene</groupId>
      <artifactId>lucene-test-framework</artifactId>
    </dependency>
  </dependencies>

  <build>
    <finalName>kstem-server</finalName>
  </build>
</project>
