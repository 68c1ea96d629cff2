<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
	<modelVersion>4.0.0</modelVersion>

	<parent>
		<groupId>org.springframework.boot</groupId>
		<artifactId>spring-boot-starter-parent</artifactId>
		<version>4.2.0</version>
		<relativePath/>
	</parent>

	<groupId>io.github.authorizerequest</groupId>
	<artifactId>authorize-request-parent</artifactId>
	<version>0.3.0</version>
	<packaging>pom</packaging>
	<name>Authorize Request</name>
	<description>Spring Security's web expressions on controller methods</description>

	<modules>
		<module>authorize-request-autoconfigure</module>
		<module>authorize-request-starter</module>
		<module>sample-app</module>
	</modules>

	<properties>
		<java.version>17</java.version>
		<project.build.outputTimestamp>2026-12-22T00:00:00Z</project.build.outputTimestamp>
		<module.name>io.github.authorizerequest</module.name>
		<springdoc.version>3.2.0</springdoc.version>
		<!-- "mvn -pl sample-app -am spring-boot:run" visits every module; only the sample runs. -->
		<spring-boot.run.skip>true</spring-boot.run.skip>
		<maven.test.redirectTestOutputToFile>true</maven.test.redirectTestOutputToFile>
	</properties>

	<build>
		<pluginManagement>
			<plugins>
				<!-- .ci/check-api builds the released jar and runs this. -->
				<plugin>
					<groupId>com.github.siom79.japicmp</groupId>
					<artifactId>japicmp-maven-plugin</artifactId>
					<version>0.27.0</version>
					<configuration>
						<oldVersion>
							<file>
								<path>${released.jar}</path>
							</file>
						</oldVersion>
						<newVersion>
							<file>
								<path>${project.build.directory}/${project.build.finalName}.jar</path>
							</file>
						</newVersion>
						<parameter>
							<excludes>
								<exclude>io.github.authorizerequest.internal</exclude>
								<!-- japicmp takes a new attribute for an abstract method, though it has a default. -->
								<exclude>io.github.authorizerequest.AuthorizeRequest#always()</exclude>
							</excludes>
							<onlyModified>true</onlyModified>
							<breakBuildOnBinaryIncompatibleModifications>true</breakBuildOnBinaryIncompatibleModifications>
							<breakBuildOnSourceIncompatibleModifications>true</breakBuildOnSourceIncompatibleModifications>
						</parameter>
					</configuration>
				</plugin>
			</plugins>
		</pluginManagement>
		<plugins>
			<plugin>
				<artifactId>maven-jar-plugin</artifactId>
				<configuration>
					<archive>
						<manifestEntries>
							<Automatic-Module-Name>${module.name}</Automatic-Module-Name>
						</manifestEntries>
					</archive>
				</configuration>
			</plugin>
			<plugin>
				<groupId>io.spring.javaformat</groupId>
				<artifactId>spring-javaformat-maven-plugin</artifactId>
				<version>0.0.48</version>
				<executions>
					<execution>
						<phase>verify</phase>
						<goals>
							<goal>validate</goal>
						</goals>
					</execution>
				</executions>
			</plugin>
			<plugin>
				<artifactId>maven-checkstyle-plugin</artifactId>
				<version>3.6.0</version>
				<dependencies>
					<dependency>
						<groupId>com.puppycrawl.tools</groupId>
						<artifactId>checkstyle</artifactId>
						<version>12.3.1</version>
					</dependency>
				</dependencies>
				<configuration>
					<configLocation>${maven.multiModuleProjectDirectory}/config/checkstyle.xml</configLocation>
					<includeTestSourceDirectory>true</includeTestSourceDirectory>
					<sourceDirectories>
						<sourceDirectory>${project.build.sourceDirectory}</sourceDirectory>
					</sourceDirectories>
					<testSourceDirectories>
						<testSourceDirectory>${project.build.testSourceDirectory}</testSourceDirectory>
					</testSourceDirectories>
				</configuration>
				<executions>
					<execution>
						<goals>
							<goal>check</goal>
						</goals>
					</execution>
				</executions>
			</plugin>
			<plugin>
				<artifactId>maven-compiler-plugin</artifactId>
				<executions>
					<execution>
						<id>default-compile</id>
						<configuration>
							<compilerArgs>
								<arg>-XDcompilePolicy=simple</arg>
								<arg>--should-stop=ifError=FLOW</arg>
								<arg>-Xplugin:ErrorProne -XepDisableAllChecks -Xep:NullAway:ERROR -XepOpt:NullAway:OnlyNullMarked=true -XepOpt:NullAway:CheckContracts=false -XepExcludedPaths:.*/generated-sources/.*</arg>
							</compilerArgs>
							<annotationProcessorPaths combine.children="append">
								<path>
									<groupId>com.google.errorprone</groupId>
									<artifactId>error_prone_core</artifactId>
									<version>2.42.0</version>
								</path>
								<path>
									<groupId>com.uber.nullaway</groupId>
									<artifactId>nullaway</artifactId>
									<version>0.14.4</version>
								</path>
							</annotationProcessorPaths>
						</configuration>
					</execution>
				</executions>
			</plugin>
		</plugins>
	</build>

	<profiles>
		<profile>
			<id>benchmarks</id>
			<modules>
				<module>benchmarks</module>
			</modules>
		</profile>
	</profiles>
</project>
