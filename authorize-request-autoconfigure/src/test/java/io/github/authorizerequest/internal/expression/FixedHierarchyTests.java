package io.github.authorizerequest.internal.expression;

import org.junit.jupiter.api.Test;

import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;

import static org.assertj.core.api.Assertions.assertThat;

class FixedHierarchyTests {

	@Test
	void staysRightWhenCallersBringMoreNamesThanItHasRoomFor() {
		FixedHierarchy hierarchy = FixedHierarchy.of(RoleHierarchyImpl.fromHierarchy("ADMIN > USER"));
		String[] user = { "USER" };
		for (int i = 0; i < 20_000; i++) {
			assertThat(hierarchy.reaches("name" + i, user)).isFalse();
			assertThat(hierarchy.reaches("name" + i, new String[] { "name" + i })).isTrue();
			assertThat(hierarchy.reaches("ADMIN", user)).isTrue();
		}
	}

	@Test
	void namesWithOneHashAreNotConfused() {
		FixedHierarchy hierarchy = FixedHierarchy.of(RoleHierarchyImpl.fromHierarchy("Aa > USER"));
		assertThat("Aa").hasSameHashCodeAs("BB");
		assertThat(hierarchy.reaches("Aa", new String[] { "USER" })).isTrue();
		assertThat(hierarchy.reaches("BB", new String[] { "USER", "Aa" })).isFalse();
	}

}
