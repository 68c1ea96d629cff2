package io.github.authorizerequest.internal.rule;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.security.authentication.RememberMeAuthenticationToken;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.authority.SimpleGrantedAuthority;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;

/**
 * Makes rules and callers from a seed.
 */
final class RuleGenerator {

	static final List<String> ROLES = List.of("A", "B", "C", "D", "E");

	private static final String[] ADDRESSES = { "10.1.2.3", "10.1.2.200", "10.129.0.1", "192.168.0.1", "::1",
			"2001:db8::7", "2001:db9::7" };

	private static final String[] RANGES = { "10.1.2.3", "10.0.0.0/8", "10.0.0.0/9", "10.1.2.128/25", "0.0.0.0/0",
			"10.1.2.3/32", "::1", "2001:db8::/32", "2001:db8::/31" };

	private final Random random;

	private final String prefix;

	RuleGenerator(Random random, String prefix) {
		this.random = random;
		this.prefix = prefix;
	}

	String rule(int depth) {
		return switch ((depth == 0) ? 0 : this.random.nextInt(9)) {
			case 1, 2 -> rule(depth - 1) + pick(" and ", " && ", " AND ") + rule(depth - 1);
			case 3, 4 -> rule(depth - 1) + pick(" or ", " || ") + rule(depth - 1);
			case 5 -> pick("!", "not ") + "(" + rule(depth - 1) + ")";
			case 6 -> "(" + rule(depth - 1) + ")";
			case 7 -> "(" + (this.random.nextBoolean() ? rule(depth - 1) + " ? " + test() + " : " + test()
					: "(" + rule(depth - 1) + ") == true") + ")";
			default -> test();
		};
	}

	private String test() {
		return switch (this.random.nextInt(14)) {
			case 0, 1, 2 -> "hasRole(" + names(1, this::role) + ")";
			case 3 -> "hasAnyRole(" + names(3, this::role) + ")";
			case 4 -> "hasAllRoles(" + names(2, () -> pick(ROLES)) + ")";
			case 5 -> "hasAuthority(" + names(1, this::authority) + ")";
			case 6 -> pick("hasAnyAuthority(", "hasAllAuthorities(") + names(3, this::authority) + ")";
			case 7 -> pick("isAuthenticated()", "isFullyAuthenticated()", "isRememberMe()", "isAnonymous()",
					"authenticated", "anonymous");
			case 8 -> pick("permitAll", "denyAll", "permitAll()", "denyAll()", "true", "false");
			case 9 -> "hasIpAddress('" + pick(RANGES) + "')";
			case 10 -> pick("#id == '7'", "authentication.name == 'alice'", "request.method == 'GET'", "hasRole(#role)",
					"hasAnyRole(#role, 'B')", "hasAllRoles(#role)", "hasAnyAuthority(#role)",
					"hasAllAuthorities(#role)", "hasPermission(#id, 'read')");
			case 11 -> "@probe." + pick("yes()", "no()", "yes()", "no()", "nothing()", "fails()", "text()", "many()",
					"many('x', #id)", "listed(#id)");
			default -> "@probe."
					+ pick("one", "one", "overloaded") + "(" + pick("#id", "authentication", "principal", "request",
							"authentication.name", "'x'", "7", "null", "#id + 'x'")
					+ ")" + pick("", " and @probe.number(#id)", " or @probe.number(7L)");
		};
	}

	private String names(int most, Supplier<String> name) {
		return Stream.generate(name)
			.limit(1 + this.random.nextInt(most))
			.distinct()
			.map(this::written)
			.collect(Collectors.joining(", "));
	}

	private String written(String name) {
		if (!ROLES.contains(name) || this.random.nextInt(3) > 0) {
			return "'" + name + "'";
		}
		String role = "T(" + Role.class.getName() + ")." + name;
		return pick(role, role + ".name()", "'' + " + role + ".name()", "@names." + name);
	}

	private String role() {
		return ((this.random.nextInt(4) == 0) ? this.prefix : "") + pick(ROLES);
	}

	private String authority() {
		return this.random.nextBoolean() ? this.prefix + pick(ROLES)
				: pick("read", "write", "A", "FACTOR_OTT", "ROLE_ANONYMOUS", "ROLE_B");
	}

	String hierarchy() {
		StringBuilder lines = new StringBuilder();
		for (int high = 0; high < ROLES.size(); high++) {
			for (int low = high + 1; low < ROLES.size(); low++) {
				if (this.random.nextInt(3) == 0) {
					lines.append(this.prefix + ROLES.get(high) + " > "
							+ ((low == 4) ? "read" : this.prefix + ROLES.get(low)) + "\n");
				}
			}
		}
		return lines.toString();
	}

	Authentication caller() {
		List<GrantedAuthority> authorities = new ArrayList<>();
		for (int i = this.random.nextInt(this.random.nextBoolean() ? 4 : 12); i > 0; i--) {
			authorities.add((this.random.nextInt(8) == 0) ? () -> null : new SimpleGrantedAuthority(authority()));
		}
		TestingAuthenticationToken unverified = new TestingAuthenticationToken("eve", "", authorities);
		unverified.setAuthenticated(false);
		return switch (this.random.nextInt(8)) {
			case 0 -> Callers.ANONYMOUS;
			case 1 -> new RememberMeAuthenticationToken("key", "bob", authorities);
			case 2 -> unverified;
			default -> UsernamePasswordAuthenticationToken.authenticated("alice", null, authorities);
		};
	}

	RequestAuthorizationContext request() {
		MockHttpServletRequest request = new MockHttpServletRequest(pick("GET", "POST"), "/");
		request.setRemoteAddr(pick(ADDRESSES));
		return new RequestAuthorizationContext(request, Map.of("id", pick("7", "8", "x"), "role", pick(ROLES)));
	}

	private String pick(String... choices) {
		return pick(List.of(choices));
	}

	private String pick(List<String> choices) {
		return choices.get(this.random.nextInt(choices.size()));
	}

	enum Role {

		A, B, C, D, E;

		@Override
		public String toString() {
			return "not the name";
		}

	}

	/**
	 * Constants, and fields that only look like them.
	 */
	public static class Names {

		public static final String A = "A";

		public final String B = "B";

		public final Role C = Role.C;

		public final String D = "A";

		public String E = "E";

		public String getD() {
			return "D";
		}

	}

}
