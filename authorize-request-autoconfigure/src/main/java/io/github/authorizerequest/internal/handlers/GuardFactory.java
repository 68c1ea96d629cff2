package io.github.authorizerequest.internal.handlers;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.language.RuleLanguage;
import io.github.authorizerequest.internal.language.RuleSite;
import io.github.authorizerequest.internal.rule.Rule;
import io.github.authorizerequest.internal.servlet.Routes;

import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.env.Environment;

/**
 * Makes a handler's guard: finds its rule, has it checked and compiled, and applies the
 * policy for handlers without one.
 */
public final class GuardFactory {

	private static final List<String> FRAMEWORKS = List.of("org.springframework.boot", "org.springframework.web",
			"org.springdoc");

	private static final String ENDPOINT = "org.springframework.boot.actuate.endpoint.annotation.Endpoint";

	private final RuleLanguage language;

	private final Unannotated unannotated;

	private final List<String> exemptPrefixes;

	public GuardFactory(RuleLanguage language, Unannotated unannotated, Collection<String> exemptPackages) {
		this.language = language;
		this.unannotated = unannotated;
		this.exemptPrefixes = Stream.concat(FRAMEWORKS.stream(), exemptPackages.stream())
			.map((name) -> name + ".")
			.toList();
	}

	Guard create(Handler handler, HandlerScan scan) {
		RuleFinder finder = new RuleFinder(handler.controller(), handler.method().getMethod());
		scan.serve(handler.controller(), finder);
		HandlerSite site = new HandlerSite(handler, finder.annotatedMethods());
		int problems = scan.problems.size();
		List<RuleDeclaration> declarations = finder.find(site, scan.problems);
		if (declarations.isEmpty()) {
			boolean exempt = isExempt(handler);
			boolean closed = !exempt && this.unannotated.closes();
			return new Guard(handler.name(), null, null, exempt,
					closed ? "it has no rule, and authorize-request.unannotated closes such handlers" : null, Map.of());
		}
		scan.withRule.add(handler);
		Rule rule = Rule.denying(declarations.get(0).text());
		if (scan.problems.size() == problems) {
			rule = declarations.stream()
				.map((each) -> compile(each.text(), site, handler, scan))
				.reduce(Rule::and)
				.orElseThrow();
		}
		String declaredAt = declarations.stream()
			.map(RuleDeclaration::place)
			.distinct()
			.collect(Collectors.joining(" and "));
		return new Guard(handler.name(), rule, declaredAt, false,
				(scan.problems.size() > problems) ? "its rule cannot be enforced" : null, site.used());
	}

	private Rule compile(String text, RuleSite site, Handler handler, HandlerScan scan) {
		Map<String, Rule> shared = scan.compiled.computeIfAbsent(handler.context(), (context) -> new HashMap<>());
		Rule rule = shared.get(text);
		if (rule == null) {
			int problems = scan.problems.size();
			rule = this.language.compile(text, site, handler.context(), scan.problems);
			if (scan.problems.size() == problems && !rule.usesVariables()) {
				shared.put(text, rule);
			}
		}
		return rule;
	}

	private boolean isExempt(Handler handler) {
		if (this.exemptPrefixes.stream().anyMatch(handler.controller().getName()::startsWith)
				|| MergedAnnotations.from(handler.controller()).isPresent(ENDPOINT)) {
			return true;
		}
		Environment environment = handler.context().getEnvironment();
		String errorPath = environment.getProperty("spring.web.error.path",
				environment.getProperty("error.path", "/error"));
		List<String> patterns = Routes.patterns(handler.routes());
		return !patterns.isEmpty() && patterns.stream().allMatch(errorPath::equals);
	}

}
