package io.github.authorizerequest.internal.map;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;

import io.github.authorizerequest.AccessMap.Verdict;
import io.github.authorizerequest.internal.forecast.RuleForecast;
import io.github.authorizerequest.internal.servlet.Dispatchers;
import io.github.authorizerequest.internal.servlet.FilterChains;
import io.github.authorizerequest.internal.servlet.FilterChains.Chain;
import io.github.authorizerequest.internal.servlet.Routes;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.security.authorization.AuthorizationManager;

/**
 * Says what the URL rules do with one verb and path, without making a request.
 */
final class RouteUrlRules {

	// Spring MVC answers OPTIONS itself unless a handler names that verb.
	private static final List<String> ANY_VERB = List.of("GET", "HEAD", "POST", "PUT", "PATCH", "DELETE");

	private final List<Probe> probes = new ArrayList<>();

	private final Dispatchers dispatchers;

	private final FilterChains chains;

	private final List<String> verbs;

	private final String path;

	private final @Nullable Boolean servedByRule;

	/**
	 * Takes whether a handler with a rule serves the route, or null if that is unknown.
	 */
	RouteUrlRules(Dispatchers dispatchers, FilterChains chains, String verb, String path,
			@Nullable Boolean servedByRule) {
		this.dispatchers = dispatchers;
		this.chains = chains;
		this.verbs = verb.equals("*") ? ANY_VERB : List.of(verb);
		this.path = path;
		this.servedByRule = servedByRule;
		List<AnyPathOfRoute> shapes = AnyPathOfRoute.of(path);
		this.verbs.forEach((method) -> shapes.forEach((shape) -> this.probes.add(probe(method, shape))));
	}

	private Probe probe(String verb, AnyPathOfRoute shape) {
		AnyRequestToRoute request = new AnyRequestToRoute(this.dispatchers, verb, shape, this.servedByRule);
		Chain chain = request.forEachRequest(() -> this.chains.matching(request));
		if (chain == null) {
			return new Probe(request, null, List.of(), shape.wasCompared());
		}
		List<UrlQuestion> questions = new ArrayList<>(1);
		boolean dependsOnPath = false;
		for (AuthorizationManager<HttpServletRequest> rules : chain.urlRules()) {
			UrlQuestion question = new UrlQuestion(request, rules);
			questions.add(question);
			dependsOnPath |= question.dependsOnPath();
		}
		return new Probe(request, chain, questions, dependsOnPath);
	}

	/**
	 * Adds the authorities that the URL rules name.
	 */
	void addNamed(Set<String> named) {
		this.probes.forEach((probe) -> probe.questions.forEach((question) -> named.addAll(question.named())));
	}

	/**
	 * Judges a later layer, for which the chain only says who the caller is.
	 */
	ColumnVerdicts behindChain(Function<Chain, ColumnVerdicts> layer) {
		return agreed((probe) -> (probe.chain != null) ? layer.apply(probe.chain)
				: this.chains.possible().stream().map(layer).reduce(ColumnVerdicts::either).orElseThrow());
	}

	ColumnVerdicts urlRules(ColumnForecasts cells) {
		return agreed((probe) -> probe.judge(cells));
	}

	private ColumnVerdicts agreed(Function<Probe, ColumnVerdicts> judge) {
		ColumnVerdicts agreed = judge.apply(this.probes.get(0));
		for (Probe probe : this.probes.subList(1, this.probes.size())) {
			agreed = agreed.either(judge.apply(probe));
		}
		return agreed;
	}

	/**
	 * Whether the cells leave something unsaid.
	 */
	boolean needsText(ColumnForecasts cells, RuleForecast forecast) {
		for (Probe probe : this.probes) {
			if (probe.chain == null || !probe.judge(cells).equals(this.probes.get(0).judge(cells))
					|| !probe.showsInColumns(forecast)) {
				return true;
			}
		}
		return false;
	}

	/**
	 * Whether a URL pattern covers only part of the route.
	 */
	boolean dependsOnPath() {
		return this.probes.stream().anyMatch((probe) -> probe.dependsOnPath);
	}

	/**
	 * The deciding rules, each after its verbs and path unless it decides all. Where a
	 * pattern covers only part of the route, it is the rule for a path that none singles
	 * out.
	 */
	@Nullable String text() {
		boolean partial = dependsOnPath();
		List<Probe> probes = partial ? this.verbs.stream()
			.map((verb) -> probe(verb, AnyPathOfRoute.of(Routes.example(this.path)).get(0)))
			.toList() : this.probes;
		Map<String, List<AnyRequestToRoute>> byText = new LinkedHashMap<>();
		for (Probe probe : probes) {
			String text = probe.text();
			if (text != null) {
				byText.computeIfAbsent(text, (key) -> new ArrayList<>()).add(probe.request);
			}
		}
		List<String> parts = new ArrayList<>();
		byText.forEach((text, requests) -> {
			List<String> verbs = requests.stream().map(AnyRequestToRoute::getMethod).distinct().toList();
			boolean allPaths = requests.size() == verbs.size() * probes.size() / this.verbs.size();
			String label = ((verbs.size() < this.verbs.size()) ? String.join(", ", verbs) + " " : "")
					+ (allPaths ? "" : requests.get(0).path().example());
			parts.add(label.isEmpty() ? text : label.strip() + ": " + text);
		});
		return parts.isEmpty() ? null : String.join("; ", parts);
	}

	private static final class Probe {

		private final AnyRequestToRoute request;

		private final @Nullable Chain chain;

		private final List<UrlQuestion> questions;

		private final boolean dependsOnPath;

		private @Nullable ColumnVerdicts verdicts;

		Probe(AnyRequestToRoute request, @Nullable Chain chain, List<UrlQuestion> questions, boolean dependsOnPath) {
			this.request = request;
			this.chain = chain;
			this.questions = questions;
			this.dependsOnPath = dependsOnPath;
		}

		ColumnVerdicts judge(ColumnForecasts cells) {
			Chain chain = this.chain;
			if (this.verdicts == null) {
				this.verdicts = (chain == null) ? cells.all(Verdict.DEPENDS)
						: this.questions.stream()
							.map((question) -> cells.of(question, chain))
							.reduce(ColumnVerdicts::and)
							.orElse(cells.all(Verdict.ALLOWED));
			}
			return this.verdicts;
		}

		boolean showsInColumns(RuleForecast forecast) {
			return this.questions.isEmpty()
					|| (this.questions.size() == 1 && this.questions.get(0).showsInColumns(forecast));
		}

		@Nullable String text() {
			List<String> texts = this.questions.stream().map(UrlQuestion::text).filter(Objects::nonNull).toList();
			if (texts.isEmpty()) {
				return (this.chain != null && this.questions.isEmpty()) ? "permitAll" : null;
			}
			return (texts.size() == 1) ? texts.get(0) : "(" + String.join(") and (", texts) + ")";
		}

	}

}
