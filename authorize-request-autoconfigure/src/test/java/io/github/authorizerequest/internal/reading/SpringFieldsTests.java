package io.github.authorizerequest.internal.reading;

import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import org.junit.jupiter.api.Test;

import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.security.authorization.AuthorityAuthorizationManager;
import org.springframework.util.ClassUtils;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

class SpringFieldsTests {

	@Test
	void aFieldThatHasMovedIsAnErrorThatNamesIt() {
		Object manager = AuthorityAuthorizationManager.hasRole("A");
		assertThat(SpringFields.<Set<String>>get(manager, "authorities")).containsExactly("ROLE_A");
		assertThatIllegalStateException().isThrownBy(() -> SpringFields.get(manager, "delegate.moved"))
			.withMessageEndingWith(".AuthoritiesAuthorizationManager has no field 'moved'");
	}

	@Test
	void eachFieldThatIsReadHasAHint() throws IOException {
		RuntimeHints hints = new RuntimeHints();
		new SpringFields().registerHints(hints, getClass().getClassLoader());
		Set<String> hinted = hints.reflection()
			.typeHints()
			.filter((hint) -> hint.getMemberCategories().contains(MemberCategory.ACCESS_DECLARED_FIELDS))
			.filter((hint) -> !hint.getType().getName().contains(".oauth2.server."))
			.flatMap((hint) -> Stream
				.of(ClassUtils.resolveClassName(hint.getType().getName(), null).getDeclaredFields()))
			.map(Field::getName)
			.collect(Collectors.toSet());
		Pattern read = Pattern.compile("SpringFields\\s*\\.(?:<[^(]*>)?get(?:OrNull)?\\([^\";]*\"([\\w.$]+)\"");
		Set<String> names = new TreeSet<>();
		try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
			for (Path file : files.filter(Files::isRegularFile).toList()) {
				read.matcher(Files.readString(file))
					.results()
					.forEach((call) -> names.addAll(List.of(call.group(1).split("\\."))));
			}
		}
		// No hint can name what a lambda captured. The authorization server is not on
		// this class path.
		names.removeIf((name) -> name.startsWith("arg$") || name.equals("endpointsMatcher"));
		// Spring Security 7.0 lacks the two managers that own these fields.
		if (!ClassUtils.isPresent("org.springframework.security.authorization.ConditionalAuthorizationManager", null)) {
			names.removeAll(Set.of("condition", "whenTrue", "whenFalse", "managers"));
		}
		assertThat(names).hasSizeGreaterThan(25).isSubsetOf(hinted);
	}

}
