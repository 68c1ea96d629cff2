package io.github.authorizerequest.internal.handlers;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

import io.github.authorizerequest.internal.rule.LogText;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.util.StringUtils;

/**
 * Finds quoted templates that stand for several values. Joined with commas, those are one
 * name that nobody has, so {@code !hasAnyRole('{value}')} would admit everyone. Where the
 * rule takes a list, each value gets its own quotes. Where it takes one name, that is a
 * mistake. Elsewhere, as in a bean's argument, the joined text may be what is wanted.
 */
final class ArrayTemplates {

	// A string, a bracket with the name that it calls, or another bracket.
	private static final Pattern TOKEN = Pattern
		.compile("(?:'[^']*+')++|(?:\"[^\"]*+\")++|(?:#(?:root|this)\\s*+\\??\\.\\s*+|\\.\\s*+)?+\\w++\\s*+\\(|[(){}]");

	private static final Pattern TAKES_LIST = Pattern.compile("has(Any(Role|Authority)|All(Roles|Authorities))\\(");

	private static final Pattern TAKES_ONE = Pattern.compile("has(Role|Authority|IpAddress)\\(");

	private static final Log logger = LogFactory.getLog(ArrayTemplates.class);

	private final String text;

	private final List<MatchResult> tokens;

	ArrayTemplates(String text) {
		this.text = text;
		this.tokens = TOKEN.matcher(text).results().toList();
	}

	/**
	 * Returns the text with those templates filled in that can be spread.
	 * @param arrays the attributes that have several values, by template
	 * @param mistakes gets each string that should be one name and is not, and why
	 */
	String spread(Map<String, List<String>> arrays, BiConsumer<MatchResult, String> mistakes) {
		StringBuilder result = new StringBuilder();
		Deque<Integer> open = new ArrayDeque<>();
		int copied = 0;
		for (int i = 0; i < this.tokens.size(); i++) {
			MatchResult token = this.tokens.get(i);
			if (opens(i)) {
				open.push(i);
			}
			else if (closes(i)) {
				open.poll();
			}
			else {
				List<String> templates = RuleDeclaration.TEMPLATE.matcher(token.group())
					.results()
					.map(MatchResult::group)
					.filter(arrays::containsKey)
					.distinct()
					.toList();
				if (templates.size() == 1 && isListItem(token, open)) {
					String template = templates.get(0);
					result.append(this.text, copied, token.start())
						.append(arrays.getOrDefault(template, List.of())
							.stream()
							.map((value) -> token.group().replace(template, value))
							.collect(Collectors.joining(", ")));
					copied = token.end();
				}
				else if (!templates.isEmpty()) {
					check(token, templates.get(0), open, mistakes);
					templates.forEach((template) -> checkSplit(token, template));
				}
			}
		}
		return result.append(this.text, copied, this.text.length()).toString();
	}

	private boolean isListItem(MatchResult string, Deque<Integer> open) {
		if (open.isEmpty() || !before(string).matches("(?s).*[({,]") || !after(string).matches("(?s)[)},].*")) {
			return false;
		}
		int bracket = open.element();
		if (!call(bracket).equals("{")) {
			return TAKES_LIST.matcher(call(bracket)).matches();
		}
		String rest = after(this.tokens.get(end(bracket)));
		return rest.matches("(?s)\\.\\s*contains\\s*\\(.*")
				|| (bracket > 0 && TAKES_LIST.matcher(call(bracket - 1)).matches() && rest.startsWith(")"));
	}

	private void check(MatchResult string, String template, Deque<Integer> open,
			BiConsumer<MatchResult, String> mistakes) {
		String joined = template + " has several values, which would be joined into one name that nobody has; ";
		int bracket = open.stream().filter((each) -> call(each).length() > 1).findFirst().orElse(-1);
		String call = (bracket != -1) ? call(bracket) : "";
		if (TAKES_ONE.matcher(call).matches() || TAKES_LIST.matcher(call).matches()) {
			String rest = this.text.substring(string.end(),
					Math.max(string.end(), this.tokens.get(end(bracket)).end()));
			// The rule may take the joined text apart, or only test it.
			if (!rest.matches("(?s).*(split|substring|replace|\\?).*")) {
				mistakes.accept(string, joined + advice(call, template));
			}
		}
		else if (isCompared(string) || isSoughtOrListed(string, bracket)) {
			logger.warn("The rule " + LogText.of(this.text) + " compares with " + template
					+ ", whose values are joined with commas. To match any of them, write {'" + template
					+ "'}.contains(...), or hasAnyAuthority('" + template + "'), with any prefix inside the quotes");
		}
	}

	private boolean isCompared(MatchResult string) {
		return (before(string).matches("(?is).*([=!]=|\\b(eq|ne)|\\.equals\\w*\\()") && !after(string).startsWith("."))
				|| after(string).matches("(?is)([=!]=|(eq|ne)\\b|\\.equals).*");
	}

	private boolean isSoughtOrListed(MatchResult string, int bracket) {
		if (bracket == -1 || !after(string).matches("(?s)[),].*")) {
			return false;
		}
		return call(bracket).equals(".contains(") || (call(bracket).matches("\\.(of|asList|singleton(List)?)\\(")
				&& before(this.tokens.get(bracket)).matches("(?s).*T\\s*\\(\\s*java\\.util\\.[\\w.]+\\s*\\)"));
	}

	private void checkSplit(MatchResult string, String template) {
		String name = Pattern.quote(template);
		boolean affixed = string.group().matches("(?s).*([^,'\"\\s]" + name + "|" + name + "[^,'\"\\s]).*")
				|| before(string).matches("(?s).*[^,\\s]['\"]\\s*\\+");
		if (affixed && after(string).matches("(?s)[)\\s]*\\.\\s*split\\b.*")) {
			logger.warn("The rule " + LogText.of(this.text) + " splits " + template
					+ " after its values are joined, so a "
					+ "prefix reaches only the first and a suffix only the last. To give it to each, put it inside the quotes "
					+ "and leave out split, as in hasAnyAuthority('ROLE_" + template + "')");
		}
	}

	private static String advice(String call, String template) {
		if (call.equals("hasIpAddress(")) {
			return "give it one";
		}
		String function = TAKES_ONE.matcher(call).matches() ? call.replace("has", "hasAny") : call;
		return "write " + function + "'" + template + "'), with any prefix inside the quotes";
	}

	private String call(int index) {
		// Inside a selection or projection, #this is the element.
		String before = before(this.tokens.get(index));
		boolean atRoot = StringUtils.countOccurrencesOf(before, "[") <= StringUtils.countOccurrencesOf(before, "]");
		return this.tokens.get(index)
			.group()
			.replaceAll("\\s", "")
			.replaceFirst(atRoot ? "^#(root|this)\\??\\." : "^#root\\??\\.", "");
	}

	private int end(int bracket) {
		int depth = 0;
		for (int i = bracket; i < this.tokens.size(); i++) {
			depth += opens(i) ? 1 : (closes(i) ? -1 : 0);
			if (depth == 0) {
				return i;
			}
		}
		return this.tokens.size() - 1;
	}

	private boolean opens(int index) {
		return "({".indexOf(this.text.charAt(this.tokens.get(index).end() - 1)) != -1;
	}

	private boolean closes(int index) {
		return ")}".contains(this.tokens.get(index).group());
	}

	private String before(MatchResult token) {
		return this.text.substring(0, token.start()).strip();
	}

	private String after(MatchResult token) {
		return this.text.substring(token.end()).strip();
	}

}
