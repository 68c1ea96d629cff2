<?xml version="1.0" encoding="UTF-8"?>
<!-- Runs our formatter, Checkstyle and NullAway on the consumer, whose own POM cannot inherit them. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
	<modelVersion>4.0.0</modelVersion>

	<parent>
		<groupId>io.github.authorizerequest</groupId>
		<artifactId>authorize-request-parent</artifactId>
		<version>0.4.0</version>
	</parent>

	<artifactId>consumer-lint</artifactId>

	<properties>
		<maven.test.skip>true</maven.test.skip>
	</properties>

	<dependencies>
		<dependency>
			<groupId>io.github.authorizerequest</groupId>
			<artifactId>authorize-request-starter</artifactId>
			<version>${project.version}</version>
		</dependency>
		<dependency>
			<groupId>org.springframework.boot</groupId>
			<artifactId>spring-boot-starter-security-oauth2-resource-server</artifactId>
		</dependency>
	</dependencies>
</project>
