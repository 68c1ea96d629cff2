package io.github.authorizerequest.internal.handlers;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.language.RuleLanguage;
import io.github.authorizerequest.internal.language.RuleSite;
import io.github.authorizerequest.internal.rule.Rule;

import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.env.Environment;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;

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

	private final Collection<String> exemptPackages;

	public GuardFactory(RuleLanguage language, Unannotated unannotated, Collection<String> exemptPackages) {
		this.language = language;
		this.unannotated = unannotated;
		this.exemptPackages = exemptPackages;
	}

	Guard create(Handler handler, HandlerScan scan) {
		RuleFinder finder = new RuleFinder(handler.controller(), handler.method().getMethod());
		scan.serve(handler.controller(), finder);
		if (!finder.hasRule()) {
			boolean closed = this.unannotated.closes() && !isExempt(handler);
			return new Guard(handler.name(), null, null, () -> isExempt(handler),
					closed ? "it has no rule, and authorize-request.unannotated closes such handlers" : null, Map.of(),
					false);
		}
		HandlerSite site = new HandlerSite(handler, finder.annotatedMethods());
		int problems = scan.problems.size();
		List<RuleDeclaration> declarations = finder.find(site, scan.problems);
		scan.withRule.add(handler);
		Rule rule = Rule.denying(declarations.get(0).text());
		if (scan.problems.size() == problems) {
			rule = declarations.stream()
				.map((each) -> compile(each.text(), site, handler, scan))
				.reduce(Rule::and)
				.orElseThrow();
		}
		boolean alwaysAlone = finder.hasAlwaysRulesAlone(site);
		if (alwaysAlone) {
			scan.withAlwaysRulesAlone.put(handler, rule);
		}
		Set<String> places = new LinkedHashSet<>();
		declarations.forEach((each) -> places.add(each.place()));
		return new Guard(handler.name(), rule, String.join(" and ", places), () -> false,
				(scan.problems.size() > problems) ? "its rule cannot be enforced" : null, site.used(), alwaysAlone);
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

	/**
	 * Whether start-up lists this handler as one that lacks a rule.
	 */
	boolean lists(Guard guard) {
		return this.unannotated != Unannotated.ALLOW && guard.rule() == null && !guard.exempt();
	}

	private boolean isExempt(Handler handler) {
		String controller = handler.controller().getName();
		return Stream.concat(FRAMEWORKS.stream(), this.exemptPackages.stream())
			.anyMatch((name) -> controller.startsWith(name + ".")) || isErrorPage(handler)
				|| MergedAnnotations.from(handler.controller()).isPresent(ENDPOINT);
	}

	private static boolean isErrorPage(Handler handler) {
		Environment environment = handler.context().getEnvironment();
		Set<String> path = Set
			.of(environment.getProperty("spring.web.error.path", environment.getProperty("error.path", "/error")));
		return !handler.routes().isEmpty() && handler.routes()
			.stream()
			.allMatch((route) -> route instanceof RequestMappingInfo info && info.getPatternValues().equals(path));
	}

}
