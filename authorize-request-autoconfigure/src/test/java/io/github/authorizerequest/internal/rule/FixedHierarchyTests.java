package io.github.authorizerequest.internal.rule;

import org.junit.jupiter.api.Test;

import org.springframework.security.access.hierarchicalroles.RoleHierarchyImpl;

import static org.assertj.core.api.Assertions.assertThat;

class FixedHierarchyTests {

	@Test
	void staysRightWhenCallersBringMoreNamesThanItHasRoomFor() {
		FixedHierarchy hierarchy = FixedHierarchy.of(RoleHierarchyImpl.fromHierarchy("ADMIN > USER"));
		FixedHierarchy.Names user = FixedHierarchy.Names.of("USER");
		for (int i = 0; i < 20_000; i++) {
			assertThat(hierarchy.reaches("name" + i, user)).isFalse();
			assertThat(hierarchy.reaches("name" + i, FixedHierarchy.Names.of("name" + i))).isTrue();
			assertThat(hierarchy.reaches("ADMIN", user)).isTrue();
		}
	}

	@Test
	void namesWithOneHashAreNotConfused() {
		FixedHierarchy hierarchy = FixedHierarchy.of(RoleHierarchyImpl.fromHierarchy("Aa > USER"));
		assertThat("Aa").hasSameHashCodeAs("BB");
		assertThat(hierarchy.reaches("Aa", FixedHierarchy.Names.of("USER"))).isTrue();
		assertThat(hierarchy.reaches("BB", FixedHierarchy.Names.of("USER", "Aa"))).isFalse();
	}

}
