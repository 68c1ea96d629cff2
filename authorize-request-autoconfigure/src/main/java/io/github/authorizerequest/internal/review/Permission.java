package io.github.authorizerequest.internal.review;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import io.github.authorizerequest.internal.map.RouteRules;
import io.github.authorizerequest.internal.methodsecurity.GuardAnnotation;
import io.github.authorizerequest.internal.methodsecurity.MethodSecurity.Check;
import io.github.authorizerequest.internal.methodsecurity.MethodSecurity.State;
import io.github.authorizerequest.internal.rule.RolePrefix;
import io.github.authorizerequest.internal.rule.Rule;

import org.springframework.security.access.prepost.PreAuthorize;

/**
 * A name such as {@code store:van:export} in a handler's rule.
 *
 * @param name all of it
 * @param resource what it is about, such as {@code store:van}
 * @param action its last part
 */
record Permission(String name, String resource, String action) {

	static final Set<String> READING = Set.of("read", "view", "list", "query", "get", "search", "find", "page", "show",
			"detail", "details");

	static final Set<String> WRITING = Set.of("write", "add", "create", "insert", "save", "import", "upload", "edit",
			"update", "modify", "change", "set", "reset", "delete", "del", "remove", "clear", "clean", "assign",
			"grant", "revoke", "approve", "reject", "cancel", "enable", "disable", "publish");

	private static final Pattern FORM = Pattern.compile("([\\w:.-]+)([:._])([A-Za-z-]+)");

	private static final Pattern ARGUMENT = Pattern.compile("[(,{]\\s*['\"]([\\w:.-]+)['\"]");

	/**
	 * Lists the permissions that a handler's rule and annotations name.
	 */
	static List<Permission> of(RouteRules rules) {
		Set<String> names = new TreeSet<>(rules.methodSecurity().authorities());
		Rule rule = rules.route().target().rule();
		if (rule != null) {
			names.addAll(rule.authorities());
			names.addAll(arguments(rule.text()));
		}
		for (Check check : rules.methodSecurity().checks()) {
			if (check.state() != State.IGNORED && check.annotation() instanceof PreAuthorize expression) {
				names.addAll(arguments(expression.value()));
			}
		}
		for (GuardAnnotation guard : rules.methodSecurity().guards()) {
			guard.merged()
				.getValue("value")
				.ifPresent((value) -> names
					.addAll((value instanceof String[] several) ? List.of(several) : List.of(value.toString())));
		}
		// A role such as hasRole('DATA_READ') is there both with its prefix and without.
		names.removeIf((name) -> name.startsWith(RolePrefix.DEFAULT)
				&& names.contains(name.substring(RolePrefix.DEFAULT.length())));
		return names.stream().map(Permission::parse).flatMap(Optional::stream).toList();
	}

	private static List<String> arguments(String expression) {
		return ARGUMENT.matcher(expression).results().map((match) -> match.group(1)).toList();
	}

	// Dots and underscores stand in all sorts of names, so they count only before a verb.
	private static Optional<Permission> parse(String name) {
		Matcher form = FORM.matcher(name);
		if (!form.matches()) {
			return Optional.empty();
		}
		String action = form.group(3).toLowerCase(Locale.ROOT);
		return (form.group(2).equals(":") || READING.contains(action) || WRITING.contains(action))
				? Optional.of(new Permission(name, form.group(1), action)) : Optional.empty();
	}

}
