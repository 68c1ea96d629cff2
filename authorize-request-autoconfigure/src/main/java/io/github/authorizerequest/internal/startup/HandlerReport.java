package io.github.authorizerequest.internal.startup;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

import io.github.authorizerequest.internal.enforce.DenialStyle;
import io.github.authorizerequest.internal.handlers.AnnotationNames;
import io.github.authorizerequest.internal.handlers.Handler;
import io.github.authorizerequest.internal.handlers.HandlerScan;
import io.github.authorizerequest.internal.handlers.Unannotated;
import io.github.authorizerequest.internal.language.RuleLanguage;
import io.github.authorizerequest.internal.methodsecurity.MethodSecurity;
import io.github.authorizerequest.internal.methodsecurity.MethodSecurity.Check;
import io.github.authorizerequest.internal.methodsecurity.MethodSecurity.State;
import io.github.authorizerequest.internal.rule.LogText;
import io.github.authorizerequest.internal.rule.Rule;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.security.authorization.method.HandleAuthorizationDenied;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.function.support.RouterFunctionMapping;

/**
 * Tells the team where its handlers stand: whose method security Spring does not enforce,
 * which have no rule, and which of those can be renamed.
 */
public final class HandlerReport {

	private static final Log logger = LogFactory.getLog(HandlerReport.class);

	private final Unannotated unannotated;

	private final DenialStyle style;

	private final RuleLanguage language;

	private final HandlerNames names = new HandlerNames();

	public HandlerReport(Unannotated unannotated, DenialStyle style, RuleLanguage language) {
		this.unannotated = unannotated;
		this.style = style;
		this.language = language;
	}

	void warnOfUnenforced(List<Handler> handlers) {
		this.names.add(handlers);
		Set<String> entries = new TreeSet<>();
		boolean switchedOff = false;
		for (Handler handler : handlers) {
			for (Check check : checks(handler)) {
				if (check.state() == State.IGNORED) {
					entries.add(entry(name(handler) + ": " + check.text(), List.of(String.valueOf(check.reason()))));
					switchedOff |= check.isSwitchedOff();
				}
			}
		}
		if (!entries.isEmpty()) {
			logger.warn(section("Spring Security does not enforce these handlers' annotations", entries).strip()
					+ (switchedOff
							? "\nRenaming them to @AuthorizeRequest would begin to enforce them. If a property switches method "
									+ "security on, tie rules to it: authorize-request.enabled=${the.property}"
							: ""));
		}
	}

	/**
	 * Only method security reads {@link HandleAuthorizationDenied}, so it does nothing on
	 * a handler whose annotation has been renamed to a rule.
	 */
	void warnOfUnusedDenialHandlers(List<Handler> withRule) {

		Set<String> entries = new TreeSet<>();
		for (Handler handler : withRule) {
			if (AnnotationNames.in(handler.controller()).contains(HandleAuthorizationDenied.class.getName())
					&& Renaming.isOn(handler, HandleAuthorizationDenied.class) && checks(handler).isEmpty()) {
				entries.add(entry(name(handler), List.of()));
			}
		}
		if (!entries.isEmpty()) {
			logger.warn(section(
					"@HandleAuthorizationDenied does not apply to a rule, and so does nothing on these handlers. "
							+ "Use an @ExceptionHandler for AccessDeniedException",
					entries)
				.strip());
		}
	}

	/**
	 * An {@code always} rule narrows a handler's own. Where it stands alone it still
	 * counts as a rule, however little it asks.
	 */
	void warnOfOpenAlwaysRules(Map<Handler, Rule> withAlwaysRulesAlone) {
		Set<String> entries = new TreeSet<>();
		withAlwaysRulesAlone.forEach((handler, rule) -> {
			if (this.language.mayPassAnonymously(rule)) {
				entries.add(entry(name(handler) + ": " + rule.text(), List.of()));
			}
		});
		if (!entries.isEmpty()) {
			logger.warn(section("These handlers have no rule but an always rule that an anonymous caller may pass",
					entries)
				.strip()
					+ "\nThat counts as a rule, so annotatedHandlers() matches them and authorize-request.unannotated leaves them open. "
					+ "Give each a rule of its own, or begin the always rule with isAuthenticated().");
		}
	}

	// Method security is not ours to enforce, so nothing about it stops start-up.
	private static List<Check> checks(Handler handler) {
		Method method = handler.method().getMethod();
		try {
			return MethodSecurity.mayBeOn(handler.controller())
					? MethodSecurity.of(handler.context(), handler.method().getBean()).on(method) : List.of();
		}
		catch (RuntimeException ex) {
			logger.warn("The method security of " + LogText.of(handler.describe()) + " could not be read: "
					+ LogText.of(ex));
			return List.of();
		}
	}

	/**
	 * Applies {@code authorize-request.unannotated}, and returns the handlers that stop
	 * start-up.
	 */
	Collection<String> refuseOrList(HandlerScan scan, Set<HandlerMapping> mappings) {
		Map<String, Handler> withoutRule = new TreeMap<>();
		scan.withoutRule.forEach((handler, remark) -> withoutRule.put(name(handler) + remark, handler));
		if (this.unannotated == Unannotated.REPORT && !withoutRule.isEmpty()) {
			list(withoutRule);
		}
		if (this.unannotated != Unannotated.ALLOW && mappings.stream()
			.anyMatch((mapping) -> mapping instanceof RouterFunctionMapping functional
					&& functional.getRouterFunction() != null)) {
			logger.warn(
					"Functional routes cannot carry @AuthorizeRequest, so authorize-request.unannotated does not close them. Guard them with URL rules.");
		}
		return (this.unannotated == Unannotated.FAIL) ? withoutRule.keySet() : List.of();
	}

	private void list(Map<String, Handler> withoutRule) {
		List<String> unguarded = new ArrayList<>();
		List<String> renamable = new ArrayList<>();
		List<String> others = new ArrayList<>();

		Renaming renaming = new Renaming(this.language);
		withoutRule.forEach((name, handler) -> {
			try {
				MethodSecurity security = MethodSecurity.of(handler.context(), handler.method().getBean());
				List<Check> checks = security.on(handler.method().getMethod());
				if (security.hasCustomAdvisor(handler.method().getMethod())) {
					others.add(entry(name, List.of("an authorization advisor of the application's own guards it")));
				}
				else if (checks.isEmpty()) {
					unguarded.add(entry(name, List.of()));
				}
				else {
					for (Check check : checks) {
						List<String> obstacles = renaming.obstacles(handler, check, checks);
						(obstacles.isEmpty() ? renamable : others).add(entry(name + ": " + check.text(), obstacles));
					}

				}
			}
			catch (RuntimeException ex) {
				others.add(entry(name, List.of("its method security could not be read: " + ex)));
			}
		});
		boolean recommends = this.style == DenialStyle.URL_RULES && !(renamable.isEmpty() && others.isEmpty());
		logger.warn("Some handlers have no rule (" + withoutRule.size()
				+ "), and authorize-request.unannotated=deny would close them."
				+ section("These have neither a rule nor method security", unguarded)
				+ section("These annotations can be renamed to @AuthorizeRequest as they stand", renamable)
				+ section("These cannot be renamed as they stand", others)
				+ (recommends
						? "\nBefore you rename any, set authorize-request.denial-style=method-security, so that a denial reaches your exception handlers as it does today. A rule on the caller alone is then still decided before your interceptors run."
						: ""));
	}

	private String name(Handler handler) {
		return this.names.qualifier(handler) + handler.describe();
	}

	private static String section(String heading, Collection<String> entries) {
		return entries.isEmpty() ? "" : "\n" + heading + " (" + entries.size() + "):" + String.join("", entries);
	}

	private static String entry(String subject, List<String> reasons) {
		return "\n    " + LogText.of(subject)
				+ reasons.stream().map((reason) -> "\n        " + LogText.of(reason)).collect(Collectors.joining());
	}

}
