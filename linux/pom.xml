<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.pathproof</groupId>
    <artifactId>pathproof-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>pathproof-linux</artifactId>
  <description>The kernel's routes, rules, links and sockets, through libc and netlink.</description>

  <dependencies>
    <dependency>
      <groupId>org.pathproof</groupId>
      <artifactId>pathproof-model</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>net.java.dev.jna</groupId>
      <artifactId>jna</artifactId>
    </dependency>
  </dependencies>
</project>
