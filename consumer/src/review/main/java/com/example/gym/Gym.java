package com.example.gym;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/**
 * An application that knows nothing of the starter, and has forgotten one annotation.
 */
@SpringBootApplication
@EnableMethodSecurity
@RestController
public class Gym {

	public static void main(String[] args) {
		SpringApplication.run(Gym.class, args);
	}

	@PreAuthorize("hasRole('COACH')")
	@GetMapping("/members")
	public String members() {
		return "members";
	}

	@DeleteMapping("/members/{id}")
	public void remove() {
	}

}
