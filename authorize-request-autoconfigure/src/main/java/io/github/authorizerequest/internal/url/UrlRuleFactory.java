package io.github.authorizerequest.internal.url;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

import io.github.authorizerequest.internal.language.InvalidRulesException;
import io.github.authorizerequest.internal.language.Problem;
import io.github.authorizerequest.internal.language.RuleLanguage;
import io.github.authorizerequest.internal.language.RuleSite;
import io.github.authorizerequest.internal.rule.Rule;
import io.github.authorizerequest.internal.rule.RuleAuthorizer;

import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.security.authorization.AuthorizationManager;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.util.Assert;
import org.springframework.util.function.SingletonSupplier;

/**
 * Makes URL rules from text. Filter chains ask for them while beans are still being
 * created, so the texts wait for the start-up check.
 */
public final class UrlRuleFactory {

	private final ConfigurableApplicationContext context;

	private final RuleLanguage language;

	private final RuleAuthorizer authorizer;

	private final Set<String> authorities = ConcurrentHashMap.newKeySet();

	private final List<String> waiting = new ArrayList<>();

	private final Map<String, Rule> compiled = new ConcurrentHashMap<>();

	private boolean started;

	public UrlRuleFactory(ConfigurableApplicationContext context, RuleLanguage language, RuleAuthorizer authorizer) {
		this.context = context;
		this.language = language;
		this.authorizer = authorizer;
	}

	public AuthorizationManager<RequestAuthorizationContext> create(String text) {
		Assert.notNull(text, "The rule must not be null");
		Supplier<Rule> rule = SingletonSupplier.of(() -> compileOrThrow(text));
		synchronized (this.waiting) {
			if (!this.started) {
				this.waiting.add(text);
				return new RuleAuthorizationManager(rule, this.authorizer);
			}
		}
		this.authorizer.start();
		rule.get();
		return new RuleAuthorizationManager(rule, this.authorizer);
	}

	/**
	 * The authorities that the rules made so far name.
	 */
	public Set<String> authorities() {
		return Set.copyOf(this.authorities);
	}

	/**
	 * Checks the waiting texts, and the manager if there are any. Later ones are checked
	 * at once.
	 */
	public List<Problem> start() {
		synchronized (this.waiting) {
			this.started = true;
		}
		if (!this.waiting.isEmpty()) {
			this.authorizer.start();
		}
		List<Problem> problems = new ArrayList<>();
		this.waiting.forEach((text) -> compile(text, problems));
		return problems;
	}

	private Rule compileOrThrow(String text) {
		List<Problem> problems = new ArrayList<>();
		Rule rule = compile(text, problems);
		if (!problems.isEmpty()) {
			throw new InvalidRulesException(problems);
		}
		return rule;
	}

	private Rule compile(String text, List<Problem> problems) {
		Rule known = this.compiled.get(text);
		if (known != null) {
			return known;
		}
		int before = problems.size();
		String shown = (text.length() > 60) ? text.substring(0, 60) + "..." : text;
		RuleSite site = RuleSite.withAnyVariable("URL rule access(\"" + shown + "\")");
		Rule rule = this.language.compile(text, site, this.context, problems);
		this.authorities.addAll(rule.authorities());
		if (problems.size() == before) {
			this.compiled.put(text, rule);
		}
		return rule;
	}

}
