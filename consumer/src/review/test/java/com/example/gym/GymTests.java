package com.example.gym;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

import io.github.authorizerequest.AuthorizeRequestRules;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

@SpringBootTest
class GymTests {

	@Test
	void theReviewFailsUntilTheFindingIsAccepted(@Autowired AuthorizeRequestRules rules, @TempDir Path directory) throws IOException {
		Path accepted = directory.resolve("accepted.txt");
		assertThatExceptionOfType(AssertionError.class).isThrownBy(() -> rules.review().verify(accepted))
			.withMessageContaining("no-rule DELETE /members/{id} (Gym#remove)");
		Files.writeString(accepted, "no-rule DELETE /members/{id} | members may leave\n");
		rules.review().verify(accepted);
		rules.writePage(directory.resolve("access.html"), accepted);
		assertThat(directory.resolve("access.html")).content().contains("members may leave");
	}

}
