<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.hasten</groupId>
    <artifactId>hasten</artifactId>
    <version>0.2.0</version>
  </parent>
  <artifactId>hasten-controller</artifactId>
  <description>The engine that turns events into decisions, and the drivers around it.</description>

  <properties>
    <not.api>*.internal:dev.hasten.controller.kafka:*.kind:*.runtime:*.stream:*.tracking:*.admission:*.expedite:*.npv:*.portfolio:*.reschedule:*.risk:*.ssp</not.api>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.hasten</groupId>
      <artifactId>hasten-schemas</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.hasten</groupId>
      <artifactId>hasten-solver</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.kafka</groupId>
      <artifactId>kafka-streams</artifactId>
    </dependency>
    <dependency>
      <groupId>io.micrometer</groupId>
      <artifactId>micrometer-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
