<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
	<modelVersion>4.0.0</modelVersion>

	<parent>
		<groupId>io.github.authorizerequest</groupId>
		<artifactId>authorize-request-parent</artifactId>
		<version>0.4.0</version>
	</parent>

	<artifactId>authorize-request-starter</artifactId>
	<name>Authorize Request: starter</name>
	<description>The one dependency that an application adds</description>

	<properties>
		<module.name>io.github.authorizerequest.starter</module.name>
	</properties>

	<dependencies>
		<dependency>
			<groupId>io.github.authorizerequest</groupId>
			<artifactId>authorize-request-autoconfigure</artifactId>
			<version>${project.version}</version>
		</dependency>
		<dependency>
			<groupId>org.springframework.boot</groupId>
			<artifactId>spring-boot-starter-web</artifactId>
		</dependency>
		<dependency>
			<groupId>org.springframework.boot</groupId>
			<artifactId>spring-boot-starter-security</artifactId>
		</dependency>
		<dependency>
			<groupId>org.springframework.security</groupId>
			<artifactId>spring-security-access</artifactId>
		</dependency>
	</dependencies>
</project>
