package io.github.authorizerequest.internal.report;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.stream.Collectors;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.AccessMap.Access;
import io.github.authorizerequest.AccessMap.Route;
import io.github.authorizerequest.AccessMap.Verdict;

import org.springframework.core.io.ClassPathResource;
import org.springframework.web.util.HtmlUtils;

/**
 * Writes the access map as one page that loads nothing else.
 */
final class AccessPage {

	private AccessPage() {
	}

	static String render(AccessMap map) {
		StringBuilder table = new StringBuilder("<thead><tr><th scope=\"col\">Route</th><th scope=\"col\">Rule</th>");
		map.callers().forEach((caller) -> table.append("<th scope=\"col\">").append(escape(caller)).append("</th>"));
		table.append("</tr></thead>\n<tbody>\n");
		map.routes().forEach((route) -> table.append(row(route)));
		return template().replace("<!-- table -->", table.append("</tbody>"));
	}

	private static String row(Route route) {
		String rule = route.rule();
		String ruleCell = route.exempt() ? "<span class=\"quiet\">no rule (exempt)</span>"
				: "<strong>&#9888; no rule</strong>";
		if (rule != null) {
			ruleCell = "<code>" + escape(rule) + "</code>"
					+ (route.handler().equals(route.declaredAt()) ? "" : small("from " + route.declaredAt()));
		}
		return "<tr" + ((rule != null) ? "" : " data-no-rule" + (route.exempt() ? "" : " class=\"open\""))
				+ "><th scope=\"row\"><code><b>" + escape(route.verb()) + "</b> " + escape(route.path()) + "</code>"
				+ small(route.handler()) + small(route.conditions()) + "</th><td>" + ruleCell + "</td>"
				+ route.access().values().stream().map(AccessPage::cell).collect(Collectors.joining()) + "</tr>\n";
	}

	private static String cell(Access access) {
		Verdict verdict = access.verdict();
		String sign = switch (verdict) {
			case ALLOWED -> "&#10003;";
			case DENIED -> "&#10005;";
			case DEPENDS -> "?";
		};
		String layer = (access.urlRules() != verdict) ? "handler" : "URL rules";
		layer = (access.urlRules() == access.handlerRule()) ? "both layers" : layer;
		return "<td class=\"" + verdict + "\">" + sign + " " + verdict
				+ ((verdict != Verdict.ALLOWED) ? small(layer) : "") + "</td>";
	}

	private static String small(String text) {
		return text.isEmpty() ? "" : " <small>" + escape(text) + "</small>";
	}

	private static String escape(String text) {
		return HtmlUtils.htmlEscape(text, StandardCharsets.UTF_8.name());
	}

	private static String template() {
		try {
			return new ClassPathResource("access-page.html", AccessPage.class)
				.getContentAsString(StandardCharsets.UTF_8);
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

}
