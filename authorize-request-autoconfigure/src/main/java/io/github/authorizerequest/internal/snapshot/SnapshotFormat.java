package io.github.authorizerequest.internal.snapshot;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import org.springframework.util.Assert;
import org.springframework.util.StringUtils;

/**
 * The text of a snapshot. Users commit these files, so each format that was ever released
 * must stay readable.
 */
final class SnapshotFormat {

	private static final String HEADER = "authorize-request access snapshot, format ";

	private static final String VERSION = "1";

	private static final String NO_RULE = "no rule";

	private static final Pattern ROUTE = Pattern
		.compile("([^|]+)\\|\\s*allowed:([^|]*)\\|\\s*depends:([^|]*)\\|\\s*(?:" + NO_RULE + "|rule:(.*))");

	private static final Pattern ESCAPE = Pattern.compile("\\\\u([0-9a-fA-F]{4})");

	private SnapshotFormat() {
	}

	static String write(Snapshot snapshot) {
		StringBuilder text = new StringBuilder(HEADER + VERSION + "\n");
		text.append("callers:").append(names(snapshot.callers().stream())).append("\n\n");
		snapshot.routes()
			.forEach((route, entry) -> text.append(escape(route, "|"))
				.append(" | allowed:")
				.append(callersWith(Verdict.ALLOWED, entry))
				.append(" | depends:")
				.append(callersWith(Verdict.DEPENDS, entry))
				.append(" | ")
				.append((entry.rule() != null) ? "rule: " + escape(entry.rule(), "") : NO_RULE)
				.append('\n'));
		return text.toString();
	}

	private static String callersWith(Verdict verdict, Snapshot.Entry entry) {
		return names(entry.verdicts().keySet().stream().filter((caller) -> entry.verdicts().get(caller) == verdict));
	}

	private static String names(Stream<String> names) {
		return names.map((name) -> " " + escape(name, "|, ")).collect(Collectors.joining(","));
	}

	private static String escape(String text, String separators) {
		StringBuilder escaped = new StringBuilder();
		for (char c : text.toCharArray()) {
			boolean invisible = Character.isISOControl(c) || (c != ' ' && Character.isSpaceChar(c))
					|| Character.getType(c) == Character.FORMAT;
			boolean special = invisible || c == '\\' || separators.indexOf(c) >= 0;
			escaped.append(special ? "\\u" + HexFormat.of().toHexDigits(c) : c);
		}
		return escaped.toString();
	}

	/**
	 * Reads a snapshot, or throws an {@link IllegalArgumentException} that names the
	 * line.
	 */
	static Snapshot read(String text) {
		List<String> lines = text.lines().map(String::strip).toList();
		int[] used = IntStream.range(0, lines.size()).filter((i) -> !lines.get(i).isEmpty()).toArray();
		Assert.isTrue(used.length > 0 && lines.get(used[0]).startsWith(HEADER),
				"it does not begin with \"" + HEADER + VERSION + "\"");
		String version = lines.get(used[0]).substring(HEADER.length());
		Assert.isTrue(VERSION.equals(version),
				"it has format " + version + ", and this release reads format " + VERSION);
		Assert.isTrue(used.length > 1 && lines.get(used[1]).startsWith("callers:"), "the \"callers:\" line is missing");
		List<String> callers = readNames(lines.get(used[1]).substring("callers:".length()));
		Map<String, Snapshot.Entry> routes = new LinkedHashMap<>();
		for (int i = 2; i < used.length; i++) {
			String where = "line " + (used[i] + 1);
			Matcher line = ROUTE.matcher(lines.get(used[i]));
			Assert.isTrue(line.matches(), where + " is not \"VERB /path | allowed: ... | depends: ... | rule: ...\"");
			Map<String, Verdict> verdicts = new LinkedHashMap<>();
			callers.forEach((caller) -> verdicts.put(caller, Verdict.DENIED));
			mark(verdicts, line.group(2), Verdict.ALLOWED, where);
			mark(verdicts, line.group(3), Verdict.DEPENDS, where);
			Snapshot.Entry entry = new Snapshot.Entry((line.group(4) != null) ? unescape(line.group(4)) : null,
					verdicts);
			Assert.isNull(routes.put(unescape(line.group(1)), entry), where + " repeats a route");
		}
		return new Snapshot(callers, routes);
	}

	private static void mark(Map<String, Verdict> verdicts, String names, Verdict verdict, String where) {
		for (String caller : readNames(names)) {
			Assert.isTrue(verdicts.put(caller, verdict) == Verdict.DENIED,
					where + " names " + caller + " twice, or the \"callers:\" line lacks it");
		}
	}

	private static List<String> readNames(String names) {
		return Arrays.stream(StringUtils.tokenizeToStringArray(names, ",")).map(SnapshotFormat::unescape).toList();
	}

	private static String unescape(String text) {
		return ESCAPE.matcher(text.strip())
			.replaceAll((code) -> Matcher.quoteReplacement(Character.toString(HexFormat.fromHexDigits(code.group(1)))));
	}

}
