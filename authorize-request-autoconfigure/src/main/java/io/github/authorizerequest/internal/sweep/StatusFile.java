package io.github.authorizerequest.internal.sweep;

import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.snapshot.PathVariables;
import io.github.authorizerequest.internal.snapshot.StoredText;

import org.springframework.util.Assert;

/**
 * Holds each caller's status on each route to a file. Users commit it, so its format must
 * stay readable.
 */
public final class StatusFile {

	private static final String HEADER = "authorize-request sweep statuses, format ";

	private static final String NOT_SENT = "not sent";

	private StatusFile() {
	}

	public static void verify(List<SweptRoute> routes, Path file) {
		Map<String, Line> now = new LinkedHashMap<>();
		routes.forEach((route) -> put(now, new Line(route.name().replaceAll("\\s+", " "), route.answers)));
		Path path = file.toAbsolutePath();
		try {
			if (StoredText.isWriting()) {
				StoredText.write(path,
						now.values()
							.stream()
							.map((line) -> line + "\n")
							.collect(Collectors.joining("", HEADER + "1\n\n", "")));
				return;
			}
			String changes = changes(read(StoredText.read(path)), now);
			if (!changes.isEmpty()) {
				throw new AssertionError("Statuses differ from " + path + "\n\n" + changes + "If that is meant, "
						+ StoredText.HOW_TO_WRITE);
			}
		}
		catch (NoSuchFileException ex) {
			throw new AssertionError(
					"There is no file of statuses at " + path + ". To create it, " + StoredText.HOW_TO_WRITE, ex);
		}
		catch (IOException | IllegalArgumentException ex) {
			throw new AssertionError("The statuses in " + path + " cannot be read: "
					+ ((ex instanceof CharacterCodingException) ? "it is not UTF-8" : ex.getMessage())
					+ ". Mend the file, or " + StoredText.HOW_TO_WRITE, ex);
		}
	}

	// Renaming a path variable makes no new route, and two mappings may serve one path.
	private static void put(Map<String, Line> lines, Line line) {
		String key = PathVariables.unnamed(line.route);
		while (lines.putIfAbsent(key, line) != null) {
			key += "'";
		}
	}

	private static Map<String, Line> read(String text) {
		List<String> rows = text.replace('\u00a0', ' ').lines().map(String::strip).toList();
		int[] used = IntStream.range(0, rows.size()).filter((i) -> !rows.get(i).isEmpty()).toArray();
		Assert.isTrue(used.length > 0 && rows.get(used[0]).equals(HEADER + 1),
				"it does not begin with \"" + HEADER + "1\"");
		Map<String, Line> lines = new LinkedHashMap<>();
		for (int i = 1; i < used.length; i++) {
			String[] fields = rows.get(used[i]).split("\\s+\\|\\s+");
			String malformed = "line " + (used[i] + 1) + " is not \"VERB /path | caller: status | ...\"";
			Assert.isTrue(fields.length > 1, malformed);
			Map<String, Answer> answers = new TreeMap<>();
			for (int field = 1; field < fields.length && !fields[field].equals(NOT_SENT); field++) {
				String[] cell = fields[field].split("\\s*:\\s*", 2);
				Assert.isTrue(cell.length == 2 && answers.put(cell[0], Answer.parse(cell[1])) == null, malformed);
			}
			put(lines, new Line(fields[0], answers));
		}
		return lines;
	}

	private static String changes(Map<String, Line> before, Map<String, Line> after) {
		Map<String, List<String>> sections = new LinkedHashMap<>();
		Stream.of("Wider", "Narrower", "Other changes").forEach((title) -> sections.put(title, new ArrayList<>()));
		Stream.concat(after.keySet().stream(), before.keySet().stream()).distinct().forEach((key) -> {
			Line now = after.get(key);
			Line old = before.get(key);
			Map<String, Answer> was = (old != null) ? old.answers : Map.of();
			Map<String, Answer> is = (now != null) ? now.answers : Map.of();
			List<String> callers = Stream.concat(was.keySet().stream(), is.keySet().stream())
				.distinct()
				.filter((caller) -> !text(was, caller).equals(text(is, caller)))
				.toList();
			if (now == null || old == null || !callers.isEmpty()) {
				boolean wider = callers.stream().anyMatch((caller) -> openness(is, caller) > openness(was, caller));
				boolean narrower = callers.stream().anyMatch((caller) -> openness(is, caller) < openness(was, caller));
				String what = (now == null) ? "route removed"
						: ((old == null) ? "new route" + (callers.isEmpty() ? "" : "; ") : "") + callers.stream()
							.map((caller) -> caller
									+ ((old != null) ? " got " + text(was, caller) + ", now " : " gets ")
									+ text(is, caller))
							.collect(Collectors.joining("; "));
				sections.getOrDefault(wider ? "Wider" : (narrower ? "Narrower" : "Other changes"), new ArrayList<>())
					.add("    " + Objects.requireNonNullElse(now, old).route + ": " + what + "\n");
			}
		});
		return sections.entrySet()
			.stream()
			.filter((each) -> !each.getValue().isEmpty())
			.map((each) -> each.getKey() + ":\n" + String.join("", each.getValue()) + "\n")
			.collect(Collectors.joining());
	}

	private static String text(Map<String, Answer> answers, String caller) {
		return Objects.toString(answers.get(caller), "no request");
	}

	private static int openness(Map<String, Answer> answers, String caller) {
		return answers.containsKey(caller) ? answers.get(caller).openness() : 0;
	}

	private record Line(String route, Map<String, Answer> answers) {

		@Override
		public String toString() {
			return this.route + " | "
					+ (this.answers.isEmpty() ? NOT_SENT
							: this.answers.entrySet()
								.stream()
								.map((each) -> each.getKey() + ": " + each.getValue())
								.collect(Collectors.joining(" | ")));
		}

	}

}
