<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.pathproof</groupId>
    <artifactId>pathproof-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>pathproof-policy</artifactId>
  <description>The route table, verdicts, and what to tell the router.</description>

  <dependencies>
    <dependency>
      <groupId>org.pathproof</groupId>
      <artifactId>pathproof-model</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.pathproof</groupId>
      <artifactId>pathproof-attestation</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.pathproof</groupId>
      <artifactId>pathproof-checks</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>it.unimi.dsi</groupId>
      <artifactId>fastutil-core</artifactId>
    </dependency>
  </dependencies>
</project>
