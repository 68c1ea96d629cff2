package io.github.authorizerequest.internal.sweep;

import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;

import io.github.authorizerequest.AccessMap;
import io.github.authorizerequest.internal.routes.Requirement;
import io.github.authorizerequest.internal.routes.ServedRoute;
import io.github.authorizerequest.internal.servlet.Routes;
import org.jspecify.annotations.Nullable;

import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.MediaType;
import org.springframework.mock.web.MockMultipartFile;
import org.springframework.test.web.servlet.request.AbstractMockHttpServletRequestBuilder;
import org.springframework.test.web.servlet.request.MockMultipartHttpServletRequestBuilder;
import org.springframework.test.web.servlet.request.MockMvcRequestBuilders;
import org.springframework.web.util.UriUtils;

/**
 * The request for one route, and each caller's answer to it.
 */
public final class SweptRoute {

	private static final Pattern DELETES = Pattern.compile("(?i)^DELETE |delete|remove|destroy|purge");

	final ServedRoute route;

	final String verb;

	/** What the team gave that this route takes. */
	final Set<Given> taken = new LinkedHashSet<>();

	/** The names of the values that it needs and was not given. */
	final Set<String> missing = new LinkedHashSet<>();

	final Map<String, Answer> answers = new TreeMap<>();

	final boolean skipped;

	private final Map<String, String> headers = new LinkedHashMap<>();

	private final Map<String, String> parameters = new LinkedHashMap<>();

	private final Plan plan;

	private final String servletPath;

	private final String path;

	private final @Nullable String body;

	/**
	 * The same request with the stranger's own parent, if the route takes a child too.
	 */
	final @Nullable SweptRoute mixed;

	private final boolean isMixed;

	private final Set<String> parts;

	SweptRoute(ServedRoute route, String servletPath, Plan plan, ApiVersions versions, boolean isMixed) {
		this.isMixed = isMixed;
		this.route = route;
		this.servletPath = servletPath;
		this.plan = plan;
		Inputs inputs = new Inputs(route);
		this.parts = inputs.parts;
		this.verb = route.verb().equals("*") ? ((inputs.body != null || !this.parts.isEmpty()) ? "POST" : "GET")
				: route.verb();
		this.skipped = take(Given.Sort.SKIP, "").isPresent();
		for (Requirement each : route.requirements()) {
			if (each.part() != Requirement.Part.VERSION) {
				String value = (each.value() != null) ? each.value() : take(Given.Sort.VALUE, each.name()).orElse(null);
				// A parameter that the handler reads too is no mere switch.
				if (value != null || !inputs.parameters.getOrDefault(each.name(), false)) {
					((each.part() == Requirement.Part.HEADER) ? this.headers : this.parameters).putIfAbsent(each.name(),
							Objects.toString(value, "1"));
				}
			}
		}
		String versioned = versions.add(route, this.headers, this.parameters);
		this.path = Routes.fill(versioned.replace("/**", "/{**}"),
				(name) -> UriUtils.encodePath(value(name, true).orElse("0"), StandardCharsets.UTF_8));
		inputs.parameters.forEach(
				(name, needed) -> this.parameters.computeIfAbsent(name, (key) -> value(name, needed).orElse(null)));
		// A form's field may have fields of its own, as in "type.id".
		plan.given.stream()
			.map(Given::name)
			.filter((name) -> inputs.parameters.containsKey(name.replaceFirst("[.\\[].*", "")))
			.forEach((name) -> this.parameters.computeIfAbsent(name, (key) -> value(name, false).orElse(null)));
		inputs.headers
			.forEach((name, needed) -> this.headers.computeIfAbsent(name, (key) -> value(name, needed).orElse(null)));
		if (route.target().kind() != AccessMap.Kind.CONTROLLER) {
			// Such a route declares no parameters, so it gets the values for its paths.
			plan.given.stream()
				.filter((each) -> each.sort() == Given.Sort.VALUE && !each.pattern().getPatternString().equals("/**")
						&& each.appliesTo(route) && !this.taken.contains(each))
				.forEach((each) -> this.parameters.computeIfAbsent(each.name(),
						(name) -> value(name, false).orElse(null)));
		}
		this.body = (inputs.body != null || isWrite()) ? take(Given.Sort.BODY, "").orElse(inputs.body) : null;
		if (this.body != null && this.parts.isEmpty()) {
			this.headers.merge(HttpHeaders.CONTENT_TYPE, MediaType.APPLICATION_JSON_VALUE,
					(own, json) -> own.contains("*") ? json : own);
		}
		if (!tookOwnersValue()) {
			inputs.ids.stream().filter((name) -> !this.parameters.containsKey(name)).forEach(this.missing::add);
		}
		boolean mixes = !isMixed && this.taken.stream()
			.anyMatch((each) -> plan.find(Given.Sort.STRANGERS_VALUE, each.name(), route).isPresent());
		SweptRoute twin = mixes ? new SweptRoute(route, servletPath, plan, versions, true) : null;
		this.mixed = (twin != null && twin.tookOwnersValue()) ? twin : null;
	}

	private Optional<String> value(String name, boolean needed) {
		Optional<String> value = (this.isMixed ? take(Given.Sort.STRANGERS_VALUE, name) : Optional.<String>empty())
			.or(() -> take(Given.Sort.VALUE, name))
			.or(() -> take(Given.Sort.FILLER, name));
		if (value.isEmpty() && needed) {
			this.missing.add(name);
		}
		return value;
	}

	private Optional<String> take(Given.Sort sort, String name) {
		Optional<Given> found = this.plan.find(sort, name, this.route);
		found.ifPresent(this.taken::add);
		return found.map(Given::text);
	}

	boolean isWrite() {
		return !this.verb.equals("GET");
	}

	boolean isDelete() {
		return isWrite() && DELETES.matcher(this.verb + " " + this.route.path()).find();
	}

	/**
	 * Whether the team wants it tried. It may still lack a value.
	 */
	boolean isWanted() {
		return !this.skipped && (!isWrite() || this.plan.restore != null);
	}

	/**
	 * A made-up id in the path could hit anybody's data.
	 */
	boolean canBeSent() {
		return isWanted() && Collections.disjoint(this.missing, Routes.variables(this.route.path()));
	}

	boolean tookOwnersValue() {
		return this.taken.stream()
			.anyMatch((each) -> each.sort() == Given.Sort.VALUE || each.sort() == Given.Sort.BODY);
	}

	Answer answer(String caller) {
		return this.answers.getOrDefault(caller, Answer.none("no request"));
	}

	String name() {
		return this.route.name();
	}

	AbstractMockHttpServletRequestBuilder<?> request(String contextPath) {
		HttpMethod method = HttpMethod.valueOf(this.verb);
		URI uri = URI.create(contextPath + this.path);
		AbstractMockHttpServletRequestBuilder<?> request;
		if (this.parts.isEmpty()) {
			request = MockMvcRequestBuilders.request(method, uri).content(Objects.toString(this.body, ""));
		}
		else {
			MockMultipartHttpServletRequestBuilder upload = MockMvcRequestBuilders.multipart(method, uri);
			this.parts.forEach(
					(name) -> upload.file(new MockMultipartFile(name, "sweep.json", MediaType.APPLICATION_JSON_VALUE,
							Objects.toString(this.body, "{}").getBytes(StandardCharsets.UTF_8))));
			request = upload;
		}
		request.contextPath(contextPath).servletPath(this.servletPath);
		this.headers.forEach(request::header);
		this.parameters.forEach(request::queryParam);
		// As on a server, the default servlet has the whole path, which filters may read.
		return !this.servletPath.isEmpty() ? request : request.with((built) -> {
			built.setServletPath(UriUtils.decode(this.path, StandardCharsets.UTF_8));
			built.setPathInfo(null);
			return built;
		});
	}

}
