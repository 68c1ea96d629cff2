package io.github.authorizerequest.internal.endpoint;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.zip.GZIPOutputStream;

import io.github.authorizerequest.AccessMapCallers;
import io.github.authorizerequest.internal.findings.Findings;
import io.github.authorizerequest.internal.map.AccessMapper;
import io.github.authorizerequest.internal.map.AccessMapper.Model;
import io.github.authorizerequest.internal.review.Reviewer;
import io.github.authorizerequest.internal.snapshot.StoredText;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.core.env.Environment;
import org.springframework.core.io.ClassPathResource;
import org.springframework.util.Assert;

/**
 * Writes the review's findings and the access map as one page that loads nothing else.
 */
public final class AccessPage {

	// A larger page is packed, so that 1,000 routes stay under 500 KB.
	private static final int MOST_PLAIN_BYTES = 490_000;

	private static final String DOCTYPE = "<!DOCTYPE html";

	private static final Pattern SLOT = Pattern.compile("<!-- (\\w+) -->");

	private final AccessMapper mapper;

	private final ObjectProvider<AccessMapCallers> callers;

	public AccessPage(AccessMapper mapper, ObjectProvider<AccessMapCallers> callers) {
		this.mapper = mapper;
		this.callers = callers;
	}

	/**
	 * Maps the application's own callers, if it names any.
	 */
	Model model() {
		AccessMapCallers own = this.callers.getIfAvailable();
		return this.mapper
			.model((own != null) ? Objects.requireNonNull(own.callers(), "AccessMapCallers gave null") : null);
	}

	String html() {
		Model map = model();
		return html(map, new FindingsList(review(map)));
	}

	/**
	 * Writes the page, with the reasons from a file of accepted findings if one is given.
	 */
	public void write(Path page, @Nullable Path accepted) {
		try {
			// Two paths are easily swapped, and the team's reasons must not be lost by
			// it.
			Assert.isTrue(isReplaceable(page) && (accepted == null || !isSamePath(page, accepted)),
					() -> page.toAbsolutePath() + " is not a page, so it is left as it is. "
							+ "Name the page first, and the file of accepted findings second.");
			Model map = model();
			Findings findings = review(map);
			StoredText.write(page, html(map,
					new FindingsList(findings, accepted, (accepted != null) ? findings.reasons(accepted) : Map.of())));
		}
		catch (IOException ex) {
			throw new UncheckedIOException("The page " + page.toAbsolutePath() + " cannot be written: " + ex, ex);
		}
	}

	private static boolean isSamePath(Path one, Path other) {
		return one.toAbsolutePath().normalize().equals(other.toAbsolutePath().normalize());
	}

	private static boolean isReplaceable(Path page) throws IOException {
		if (!Files.isRegularFile(page)) {
			return true;
		}
		try (InputStream in = Files.newInputStream(page)) {
			String start = new String(in.readNBytes(DOCTYPE.length()), StandardCharsets.UTF_8);
			return start.isEmpty() || start.equalsIgnoreCase(DOCTYPE);
		}
	}

	private Findings review(Model map) {
		return new Reviewer(this.mapper).review(map.named() ? this.mapper.model(null) : map);
	}

	String html(Model map, FindingsList findings) {
		RouteTable table = new RouteTable(map, findings);
		Map<String, String> slots = frame(map);
		String findingsHtml = findings.html();
		String tableHtml = table.html();
		slots.putAll(Map.of("kinds", findings.options(), "findings", findingsHtml, "table", tableHtml));
		String plain = fill(slots);
		if (plain.getBytes(StandardCharsets.UTF_8).length <= MOST_PLAIN_BYTES) {
			return plain;
		}
		slots.put("findings", packed(findingsHtml, findings.outline()));
		slots.put("table", packed(tableHtml, table.outline()));
		slots.put("needsScript", "A page of this size also needs them for its details.");
		return fill(slots);
	}

	private Map<String, String> frame(Model map) {
		Environment environment = this.mapper.root().getEnvironment();
		String name = environment.getProperty("spring.application.name", "");
		String profiles = String.join(", ", environment.getActiveProfiles());
		Map<String, String> slots = new HashMap<>();
		slots.put("title", Html.escape(name.isBlank() ? "Access map" : "Access map of " + name));
		slots.put("profiles", profiles.isEmpty() ? "" : Html.escape("Active profiles: " + profiles + ". "));
		slots.put("callersMeaning", map.named() ? "The callers are the application's own."
				: "A caller that is a role or an authority holds that one alone.");
		slots.put("filters",
				map.filtersForAll().isEmpty() ? ""
						: Html.element("p", "quiet", "The application's own filters that run for all routes: "
								+ String.join(", ", map.filtersForAll()) + "."));
		slots.put("count", Html.count(map.routes().size(), "route"));
		slots.put("callers",
				map.callers().stream().map((caller) -> Html.option(caller, caller)).collect(Collectors.joining()));
		slots.put("style", resource("css"));
		slots.put("script", resource("js"));
		return slots;
	}

	/**
	 * Compresses markup for the script to unpack. Where scripts are blocked, as on many
	 * CI servers, the outline stays in its place.
	 */
	private static String packed(String html, String outline) {
		ByteArrayOutputStream bytes = new ByteArrayOutputStream();
		try (OutputStream out = new GZIPOutputStream(bytes)) {
			out.write(html.getBytes(StandardCharsets.UTF_8));
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
		return "<div data-packed=\"" + Base64.getEncoder().encodeToString(bytes.toByteArray()) + "\">\n" + outline
				+ "</div>";
	}

	// One pass, so that a user's text that looks like a slot is never filled.
	private static String fill(Map<String, String> slots) {
		return SLOT.matcher(resource("html"))
			.replaceAll((slot) -> Matcher.quoteReplacement(slots.getOrDefault(slot.group(1), "")));
	}

	private static String resource(String extension) {
		try {
			return new ClassPathResource("access-page." + extension, AccessPage.class)
				.getContentAsString(StandardCharsets.UTF_8);
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

}
