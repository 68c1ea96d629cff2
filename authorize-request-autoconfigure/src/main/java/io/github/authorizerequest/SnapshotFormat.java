package io.github.authorizerequest;

import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import io.github.authorizerequest.AccessMap.Verdict;
import io.github.authorizerequest.Snapshot.Entry;
import io.github.authorizerequest.internal.snapshot.MatcherValues;
import org.jspecify.annotations.Nullable;

import org.springframework.util.Assert;
import org.springframework.util.StringUtils;

/**
 * The text of a snapshot. Users commit these files, so each format that was ever released
 * must stay readable.
 */
final class SnapshotFormat {

	private static final String HEADER = "authorize-request access snapshot, format ";

	private static final String CALLERS = "callers:";

	private static final String FOR_ALL = "filters for all routes:";

	private static final String FILTERS = "filters";

	private static final String RULE = "rule";

	private static final String METHOD_SECURITY = "method security";

	private static final String NEEDS = "needs";

	// Format 2 has this field in the place of "needs".
	private static final String URL_RULES = "URL rules";

	private static final List<Verdict> LISTS = List.of(Verdict.ALLOWED, Verdict.DEPENDS, Verdict.DENIED);

	// A bar that no field's name follows is text, so that a rule's "||" stays legible.
	private static final Pattern FIELD = Pattern.compile("\\|\\s*(?=(?:allowed|depends|denied|" + RULE + "|"
			+ METHOD_SECURITY + "|" + NEEDS + "|" + FILTERS + "|" + URL_RULES + "):)");

	private static final Pattern FORMAT_1_ROUTE = Pattern
		.compile("([^|]+)\\|\\s*allowed:([^|]*)\\|\\s*depends:([^|]*)\\|\\s*(?:no rule|rule:(.*))");

	private static final Pattern ESCAPE = Pattern.compile("\\\\u([0-9a-fA-F]{4})");

	private static final String MALFORMED = " is not \"VERB /path | allowed: ... | depends: ... | rule: ...\"";

	private SnapshotFormat() {
	}

	static String write(Snapshot snapshot) {
		StringBuilder text = new StringBuilder(HEADER + Snapshot.FORMAT + "\n");
		if (!snapshot.callers().isEmpty()) {
			text.append(CALLERS).append(names(snapshot.callers())).append('\n');
		}
		if (!snapshot.filters().isEmpty()) {
			text.append(FOR_ALL).append(names(snapshot.filters())).append('\n');
		}
		text.append('\n');
		snapshot.routes()
			.forEach((route, entry) -> text.append(escape(route, (i) -> route.charAt(i) == '|'))
				.append(LISTS.stream().map((verdict) -> list(verdict, entry)).collect(Collectors.joining()))
				.append(field(RULE, entry.rule()))
				.append(field(METHOD_SECURITY, entry.methodSecurity()))
				.append(field(NEEDS, entry.needs()))
				.append(entry.filters().isEmpty() ? "" : " | " + FILTERS + ":" + names(entry.filters()))
				.append('\n'));
		return text.toString();
	}

	private static String list(Verdict verdict, Entry entry) {
		List<String> callers = entry.verdicts()
			.keySet()
			.stream()
			.filter((caller) -> entry.verdict(caller) == verdict)
			.filter((caller) -> verdict != Verdict.DENIED || !isDeniedUnlessNamed(caller, entry.verdicts()))
			.toList();
		return (callers.isEmpty() && verdict != Verdict.ALLOWED) ? "" : " | " + verdict + ":" + names(callers);
	}

	private static boolean isDeniedUnlessNamed(String caller, Map<String, Verdict> verdicts) {
		return caller.equals(AccessMap.ANONYMOUS)
				|| verdicts.getOrDefault(AccessMap.AUTHENTICATED, Verdict.DENIED) == Verdict.DENIED;
	}

	private static String names(List<String> names) {
		return names.stream()
			.map((name) -> " " + escape(name,
					(i) -> ((i == 0 || i == name.length() - 1) ? "|, " : "|,").indexOf(name.charAt(i)) >= 0))
			.collect(Collectors.joining(","));
	}

	private static String field(String name, @Nullable String text) {
		return (text == null) ? "" : " | " + name + ": "
				+ escape(text, (i) -> text.charAt(i) == '|' && FIELD.matcher(text.substring(i)).lookingAt());
	}

	private static String escape(String text, IntPredicate isSeparatorAt) {
		StringBuilder escaped = new StringBuilder();
		for (int i = 0; i < text.length(); i++) {
			char c = text.charAt(i);
			boolean invisible = Character.isISOControl(c) || (c != ' ' && Character.isSpaceChar(c))
					|| Character.getType(c) == Character.FORMAT;
			escaped
				.append((invisible || c == '\\' || isSeparatorAt.test(i)) ? "\\u" + HexFormat.of().toHexDigits(c) : c);
		}
		return escaped.toString();
	}

	/**
	 * Reads a snapshot, or throws an {@link IllegalArgumentException} that names the
	 * line.
	 */
	static Snapshot read(String text) {
		// A no-break space is written as an escape, so a bare one came with a paste.
		List<String> lines = text.replace('\u00a0', ' ').lines().map(String::strip).toList();
		int[] used = IntStream.range(0, lines.size()).filter((i) -> !lines.get(i).isEmpty()).toArray();
		Assert.isTrue(used.length > 0 && lines.get(used[0]).startsWith(HEADER),
				"it does not begin with \"" + HEADER + Snapshot.FORMAT + "\"");
		String version = lines.get(used[0]).substring(HEADER.length());
		Assert.isTrue(version.matches("[1-4]"), "it has format " + version + ", and this release reads formats 1 to 4");
		int format = Integer.parseInt(version);
		boolean listed = used.length > 1 && lines.get(used[1]).startsWith(CALLERS);
		Assert.isTrue(listed || format > 1, "the \"" + CALLERS + "\" line is missing");
		List<String> callers = listed ? readNames(lines.get(used[1]).substring(CALLERS.length())) : List.of();
		Map<String, Entry> routes = new LinkedHashMap<>();
		int first = listed ? 2 : 1;
		boolean filtered = format > 3 && used.length > first && lines.get(used[first]).startsWith(FOR_ALL);
		List<String> filters = filtered ? readNames(lines.get(used[first++]).substring(FOR_ALL.length())) : List.of();
		for (int i = first; i < used.length; i++) {
			String where = "line " + (used[i] + 1);
			String line = lines.get(used[i]);
			Map<String, String> fields = (format == 1) ? format1Fields(line, where) : fields(line, where);
			Assert.isTrue(!fields.containsKey((format == 2) ? NEEDS : URL_RULES), where + MALFORMED);
			String needs = text(fields.get((format == 2) ? URL_RULES : NEEDS));
			Entry entry = new Entry(text(fields.get(RULE)), text(fields.get(METHOD_SECURITY)),
					(needs != null && format < 4) ? MatcherValues.hide(needs) : needs,
					readNames(fields.getOrDefault(FILTERS, "")), verdicts(fields, callers, where));
			Assert.isNull(routes.put(unescape(line.substring(0, line.indexOf('|'))), entry),
					where + " repeats a route");
		}
		return new Snapshot(format, callers, filters, routes);
	}

	private static Map<String, String> format1Fields(String line, String where) {
		Matcher route = FORMAT_1_ROUTE.matcher(line);
		Assert.isTrue(route.matches(), where + MALFORMED);
		Map<String, String> fields = new HashMap<>(Map.of("allowed", route.group(2), "depends", route.group(3)));
		fields.computeIfAbsent(RULE, (name) -> route.group(4));
		return fields;
	}

	private static Map<String, String> fields(String line, String where) {
		String[] parts = FIELD.split(line);
		Assert.isTrue(parts.length > 1 && parts[0].matches("[^|]+"), where + MALFORMED);
		Map<String, String> fields = new HashMap<>();
		for (int i = 1; i < parts.length; i++) {
			String[] field = parts[i].split(":", 2);
			Assert.isNull(fields.put(field[0], field[1]), where + " has \"" + field[0] + ":\" twice");
		}
		return fields;
	}

	private static Map<String, Verdict> verdicts(Map<String, String> fields, List<String> callers, String where) {
		Map<String, Verdict> verdicts = new LinkedHashMap<>();
		for (Verdict verdict : LISTS) {
			String names = fields.getOrDefault(verdict.toString(), "");
			Assert.isTrue(!names.contains("|"), where + MALFORMED);
			for (String caller : readNames(names)) {
				Assert.isNull(verdicts.put(caller, verdict), where + " names " + caller + " twice");
			}
		}
		(callers.isEmpty() ? List.of(AccessMap.ANONYMOUS, AccessMap.AUTHENTICATED) : callers)
			.forEach((caller) -> verdicts.putIfAbsent(caller, Verdict.DENIED));
		if (!callers.isEmpty() && verdicts.size() > callers.size()) {
			String stranger = verdicts.keySet()
				.stream()
				.filter((name) -> !callers.contains(name))
				.findFirst()
				.orElseThrow();
			throw new IllegalArgumentException(
					where + " names " + stranger + ", whom the \"" + CALLERS + "\" line lacks");
		}
		return verdicts;
	}

	private static List<String> readNames(String names) {
		return Arrays.stream(StringUtils.tokenizeToStringArray(names, ",")).map(SnapshotFormat::unescape).toList();
	}

	private static @Nullable String text(@Nullable String field) {
		return (field != null) ? unescape(field) : null;
	}

	private static String unescape(String text) {
		return ESCAPE.matcher(text.strip())
			.replaceAll((code) -> Matcher.quoteReplacement(Character.toString(HexFormat.fromHexDigits(code.group(1)))));
	}

}
