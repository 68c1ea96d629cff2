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

import org.springframework.context.ApplicationContext;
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
			boolean exempt = isExempt(handler, scan);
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
		Set<String> places = new LinkedHashSet<>();
		declarations.forEach((each) -> places.add(each.place()));
		return new Guard(handler.name(), rule, String.join(" and ", places), false,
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

	/**
	 * Whether handlers without a rule are listed at start-up.
	 */
	boolean listsUnannotated() {
		return this.unannotated != Unannotated.ALLOW;
	}

	private boolean isExempt(Handler handler, HandlerScan scan) {
		Class<?> controller = handler.controller();
		for (String prefix : this.exemptPrefixes) {
			if (controller.getName().startsWith(prefix)) {
				return true;
			}
		}
		Set<String> errorPath = Set.of(scan.errorPaths.computeIfAbsent(handler.context(), GuardFactory::errorPath));
		boolean errorPage = !handler.routes().isEmpty();
		for (Object route : handler.routes()) {
			errorPage &= route instanceof RequestMappingInfo info && info.getPatternValues().equals(errorPath);
		}
		return errorPage || (AnnotationNames.in(controller).contains(ENDPOINT)
				&& MergedAnnotations.from(controller).isPresent(ENDPOINT));
	}

	private static String errorPath(ApplicationContext context) {
		Environment environment = context.getEnvironment();
		return environment.getProperty("spring.web.error.path", environment.getProperty("error.path", "/error"));
	}

}
