package io.github.authorizerequest.internal.endpoint;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

import io.github.authorizerequest.AccessMap.Route;
import io.github.authorizerequest.internal.findings.FindingKind;
import io.github.authorizerequest.internal.findings.Findings;
import io.github.authorizerequest.internal.findings.Found;
import org.jspecify.annotations.Nullable;

import org.springframework.util.LinkedMultiValueMap;
import org.springframework.util.MultiValueMap;

/**
 * The review's findings as the page shows them: a list for each kind, and marks on the
 * rows that they concern.
 */
final class FindingsList {

	// More than these would push the routes off the first screen.
	private static final int MOST_UNFOLDED = 3;

	private final Findings findings;

	private final @Nullable Path accepted;

	private final Map<FindingKind, List<Item>> byKind = new EnumMap<>(FindingKind.class);

	private final MultiValueMap<List<String>, Item> byRoute = new LinkedMultiValueMap<>();

	/**
	 * Lists findings with no word on which are accepted.
	 */
	FindingsList(Findings findings) {
		this(findings, null, Map.of());
	}

	FindingsList(Findings findings, @Nullable Path accepted, Map<Found, String> reasons) {
		this.findings = findings;
		this.accepted = accepted;
		int number = 0;
		for (Found found : findings.all()) {
			Item item = new Item("f" + (++number), found, reasons.get(found));
			this.byKind.computeIfAbsent(found.type(), (kind) -> new ArrayList<>()).add(item);
			// A page of named callers has a map of its own, whose routes are other
			// objects.
			found.routes()
				.stream()
				.map((route) -> List.of(route.verb(), route.path(), route.conditions(), route.target().name()))
				.distinct()
				.forEach((route) -> this.byRoute.add(route, item));
		}
	}

	List<Item> on(Route route) {
		return this.byRoute.getOrDefault(List.of(route.verb(), route.path(), route.conditions(), route.handler()),
				List.of());
	}

	/**
	 * The choices of the filter for findings.
	 */
	String options() {
		return Html.option("found", "any finding")
				+ ((this.accepted != null) ? Html.option("unaccepted", "not accepted") : "")
				+ this.byKind.keySet()
					.stream()
					.map((kind) -> Html.option(kind.text(), kind.text()))
					.collect(Collectors.joining());
	}

	String html() {
		boolean few = all().stream().filter(Item::isOpen).count() <= MOST_UNFOLDED;
		StringBuilder html = new StringBuilder(heading());
		this.byKind.forEach((kind, items) -> {
			boolean unfolded = few && items.size() <= MOST_UNFOLDED && items.stream().anyMatch(Item::isOpen);
			html.append(unfolded ? "<details open>" : "<details>")
				.append("<summary>" + title(kind, items) + "</summary><ul>\n");
			items.stream().sorted(Comparator.comparing((item) -> !item.isOpen())).map(Item::html).forEach(html::append);
			html.append("</ul></details>\n");
		});
		return html.toString();
	}

	/**
	 * The counts alone.
	 */
	String outline() {
		StringBuilder html = new StringBuilder(heading());
		this.byKind.forEach((kind, items) -> html.append("<p>" + title(kind, items) + "</p>\n"));
		return html.toString();
	}

	private List<Item> all() {
		return this.byKind.values().stream().flatMap(List::stream).toList();
	}

	private String heading() {
		List<Item> all = all();
		StringBuilder html = new StringBuilder("<div class=\"bar\"><h2>Findings</h2> ");
		html.append(Html.element("span", "quiet", Html.count(all.size(), "finding") + acceptance(all)));
		if (this.accepted == null && !all.isEmpty()) {
			html.append(Html.element("small", "This page does not know which of them the team has accepted."));
		}
		html.append("</div>\n");
		if (this.accepted != null && Files.notExists(this.accepted)) {
			html.append(Html.element("p", "warning", "The file of accepted findings, " + this.accepted.getFileName()
					+ ", was not found, so nothing is shown as accepted."));
		}
		if (!this.findings.unreadable().isEmpty()) {
			html.append("<details><summary class=\"warning\">Some rules could not be read, ")
				.append("so findings may be missing</summary><ul>");
			this.findings.unreadable().forEach((cause) -> html.append(Html.element("li", cause)));
			html.append("</ul></details>\n");
		}
		return html.toString();
	}

	private String title(FindingKind kind, List<Item> items) {
		return Html.element("b", items.stream().anyMatch(Item::isOpen) ? "mark" : "mark accepted",
				String.valueOf(items.size())) + Html.escape(kind.title()) + " "
				+ Html.element("span", "quiet", "(" + kind.text() + acceptance(items) + ")");
	}

	private String acceptance(List<Item> items) {
		if (this.accepted == null || items.isEmpty()) {
			return "";
		}
		long open = items.stream().filter(Item::isOpen).count();
		return ", " + ((open > 0) ? open + " not accepted" : "all accepted");
	}

	/**
	 * One finding on the page.
	 *
	 * @param id what a row's mark links to
	 * @param found the finding
	 * @param reason why the team has accepted it, or {@code null} if it has not
	 */
	record Item(String id, Found found, @Nullable String reason) {

		boolean isOpen() {
			return this.reason == null;
		}

		String mark() {
			return "<a href=\"#" + this.id + "\" class=\"mark" + (isOpen() ? "\">" : " accepted\">") + this.found.kind()
					+ (isOpen() ? "" : ", accepted") + "</a> ";
		}

		private String html() {
			return "<li id=\"" + this.id + "\">" + Html.element("code", this.found.subject())
					+ Html.element("small", this.found.where()) + Html.element("p", this.found.message())
					+ (isOpen() ? "" : Html.element("p", "reason", "Accepted: " + this.reason)) + "</li>\n";
		}

	}

}
