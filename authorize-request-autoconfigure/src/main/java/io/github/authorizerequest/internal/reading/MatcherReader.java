package io.github.authorizerequest.internal.reading;

import java.lang.reflect.Method;
import java.net.InetAddress;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.formula.Formula;
import io.github.authorizerequest.internal.formula.Formula.Unknown;
import io.github.authorizerequest.internal.formula.Formula.Unknown.Kind;
import io.github.authorizerequest.internal.formula.Simplifier;
import io.github.authorizerequest.internal.formula.Words;
import io.github.authorizerequest.internal.servlet.ClassNames;
import io.github.authorizerequest.internal.servlet.UnknownRequest;
import io.github.authorizerequest.internal.snapshot.MatcherValues;
import io.github.authorizerequest.internal.url.AnnotatedHandlers;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import org.jspecify.annotations.Nullable;

import org.springframework.expression.Expression;
import org.springframework.http.HttpMethod;
import org.springframework.http.MediaType;
import org.springframework.security.web.servlet.util.matcher.PathPatternRequestMatcher;
import org.springframework.security.web.util.matcher.AndRequestMatcher;
import org.springframework.security.web.util.matcher.AnyRequestMatcher;
import org.springframework.security.web.util.matcher.NegatedRequestMatcher;
import org.springframework.security.web.util.matcher.OrRequestMatcher;
import org.springframework.security.web.util.matcher.RegexRequestMatcher;
import org.springframework.security.web.util.matcher.RequestMatcher;
import org.springframework.security.web.util.matcher.RequestMatchers;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.util.pattern.PathPattern;

/**
 * Reads a {@link RequestMatcher}, to tell how much of a route it covers.
 *
 * @param context the context of the server whose requests are matched
 */
record MatcherReader(WebApplicationContext context) {

	private static final String MAY_MATCH = "may match";

	private static final Class<?> NOT = RequestMatchers.not(AnyRequestMatcher.INSTANCE).getClass();

	private static final Pattern SPRINGS = Pattern.compile(
			"org\\.springframework\\.security\\.(web\\.(servlet\\.)?util\\.matcher\\..*|.*\\.PermitAllSupport\\$.*)");

	// Its endpoints' matcher is a lambda that passes the question on.
	private static final String AUTHORIZATION_SERVER = "org.springframework.security.config.annotation.web.configurers.oauth2.server.authorization.OAuth2AuthorizationServerConfigurer";

	// A regular expression that ends in ".*", and has nothing that could limit its reach.
	private static final Pattern OPEN_ENDED = Pattern.compile("(?!.*(\\(\\?|\\\\Q))([^|]*)(?<!\\\\)\\.\\*\\$?");

	/**
	 * Splits a matcher into its alternatives.
	 */
	List<UrlPattern> patterns(RequestMatcher matcher) {
		if (matcher instanceof OrRequestMatcher) {
			return parts(matcher).flatMap((part) -> patterns(part).stream()).toList();
		}
		if (matcher instanceof AnyRequestMatcher) {
			return List.of(UrlPattern.ANY);
		}
		Coverage coverage = read(matcher);
		if (matcher instanceof PathPatternRequestMatcher) {
			return List.of(new UrlPattern(UrlPattern.Sort.PATH, Objects.toString(verb(matcher), null),
					SpringFields.<PathPattern>get(matcher, "pattern").getPatternString(), coverage));
		}
		if (matcher instanceof RegexRequestMatcher) {
			return List.of(new UrlPattern(UrlPattern.Sort.REGEX,
					Objects.toString(SpringFields.getOrNull(matcher, "httpMethod"), null),
					"regex " + SpringFields.get(matcher, "pattern"), coverage));
		}
		String type = matcher.getClass().getName();
		boolean springs = type.startsWith("org.springframework.boot.")
				|| type.startsWith("org.springframework.security.config.");
		return List.of(new UrlPattern(springs ? UrlPattern.Sort.SPRINGS : UrlPattern.Sort.OTHER, null,
				(matcher instanceof AnnotatedHandlers) ? "annotatedHandlers()" : "<" + ClassNames.of(matcher) + ">",
				coverage));
	}

	/**
	 * Lists the path patterns in a matcher, at any depth.
	 */
	static Stream<String> paths(@Nullable Object matcher) {
		if (matcher instanceof OrRequestMatcher || matcher instanceof AndRequestMatcher) {
			return parts((RequestMatcher) matcher).flatMap(MatcherReader::paths);
		}
		return (matcher instanceof PathPatternRequestMatcher)
				? Stream.of(SpringFields.<PathPattern>get(matcher, "pattern").getPatternString()) : Stream.empty();
	}

	private static Stream<RequestMatcher> parts(RequestMatcher junction) {
		return SpringFields.<List<RequestMatcher>>get(junction, "requestMatchers").stream();
	}

	private static @Nullable HttpMethod verb(RequestMatcher pathPattern) {
		Object method = SpringFields.get(pathPattern, "method");
		return (method instanceof AnyRequestMatcher) ? null : SpringFields.get(method, "method");
	}

	private Coverage read(RequestMatcher matcher) {
		Class<?> type = matcher.getClass();
		if (type == NOT || type == NegatedRequestMatcher.class) {
			Coverage operand = read(SpringFields.captured(matcher, RequestMatcher.class));
			return (requests) -> Simplifier.not(operand.of(requests));
		}
		if (matcher instanceof AnnotatedHandlers) {
			return asking(matcher, part("annotatedHandlers()"));
		}
		if (type.isSynthetic() && type.getName().startsWith(AUTHORIZATION_SERVER)) {
			return read(SpringFields.get(matcher, "arg$1.endpointsMatcher"));
		}
		if (type.getName().startsWith("org.springframework.boot.") && !type.isSynthetic()) {
			return ofBoot(matcher);
		}
		if (!SPRINGS.matcher(type.getName()).matches()
				|| (type.isSynthetic() && type.getDeclaredFields().length == 0)) {
			return own(matcher, matcher);
		}
		return switch (type.getSimpleName()) {
			case "AnyRequestMatcher" -> (requests) -> Formula.TRUE;
			case "DispatcherTypeRequestMatcher", "HttpMethodRequestMatcher" ->
				asking(matcher, part(Kind.OPAQUE_MATCHER, "<the dispatch>"));
			case "AndRequestMatcher" -> junction(matcher, Simplifier::and);
			case "OrRequestMatcher" -> junction(matcher, Simplifier::or);
			case "PathPatternRequestMatcher" -> pattern(matcher);
			case "RegexRequestMatcher" -> regex(matcher);
			case "ExactUrlRequestMatcher" -> loginUrl(SpringFields.get(matcher, "processUrl"));
			case "IpAddressMatcher" -> always(address(matcher));
			case "RequestHeaderRequestMatcher" ->
				always(valued("header " + SpringFields.get(matcher, "expectedHeaderName"),
						SpringFields.getOrNull(matcher, "expectedHeaderValue")));
			case "ParameterRequestMatcher" -> always(parameter(matcher));
			case "MediaTypeRequestMatcher" -> always(mediaTypes(matcher));
			case "ELRequestMatcher" ->
				always(expression(SpringFields.<Expression>get(matcher, "expression").getExpressionString()));
			default -> throw SpringFields.unreadable(matcher, "is a matcher that this release does not know");
		};
	}

	private Coverage junction(RequestMatcher matcher, Function<List<Formula>, Formula> join) {
		List<Coverage> parts = parts(matcher).map(this::read).toList();
		return (requests) -> join.apply(parts.stream().map((part) -> part.of(requests)).toList());
	}

	private static Coverage pattern(RequestMatcher matcher) {
		PathPattern pattern = SpringFields.get(matcher, "pattern");
		boolean caseSensitive = SpringFields.get(pattern, "caseSensitive");
		HttpMethod verb = verb(matcher);
		PathShape shape = new PathShape(pattern.getPatternString(), caseSensitive);
		Formula part = part(Kind.PATH, shape.pattern() + (caseSensitive ? "" : " in any case"));
		return (requests) -> {
			if ((verb != null && !verb.matches(requests.verb)) || !shape.overlaps(requests.path)) {
				return Formula.FALSE;
			}
			if (shape.covers(requests.path)) {
				return Formula.TRUE;
			}
			return (caseSensitive && requests.place.servedElsewhere().test(requests.verb, shape.pattern()))
					? Formula.FALSE : part;
		};
	}

	/**
	 * The expression is matched against the path and the query. If matching the route's
	 * start does not reach the end of that text, what follows it cannot matter.
	 */
	private static Coverage regex(RequestMatcher matcher) {
		Pattern regex = SpringFields.get(matcher, "pattern");
		HttpMethod verb = SpringFields.getOrNull(matcher, "httpMethod");
		Matcher open = OPEN_ENDED.matcher(regex.pattern());
		Pattern head = open.matches() ? Pattern.compile(open.group(2), regex.flags()) : null;
		Formula part = part(
				"regex " + regex + (((regex.flags() & Pattern.CASE_INSENSITIVE) != 0) ? " in any case" : ""));
		return (requests) -> {
			requests.meetOtherMatcher();
			String start = requests.path.literalStart();
			Matcher longer = regex.matcher(requests.path.isLiteral() ? start + "?" : start);
			if ((verb != null && !verb.matches(requests.verb))
					|| !(regex.matcher(start).matches() || longer.matches() || longer.hitEnd())) {
				return Formula.FALSE;
			}
			Matcher begins = (head != null) ? head.matcher(start) : null;
			return (begins != null && begins.lookingAt() && !begins.hitEnd()) ? Formula.TRUE : part;
		};
	}

	/**
	 * One of the URLs that {@code formLogin().permitAll()} opens. The login page counts
	 * as open, though a request for it with some other query is not.
	 */
	private static Coverage loginUrl(String url) {
		PathShape shape = new PathShape(url.split("\\?", 2)[0], true);
		Formula part = part("login URL " + url);
		return (requests) -> {
			if (!shape.overlaps(requests.path)) {
				return Formula.FALSE;
			}
			if (requests.path.isLiteral()) {
				return url.contains("?") ? part : Formula.TRUE;
			}
			return requests.place.servedElsewhere().test(requests.verb, shape.pattern()) ? Formula.FALSE : part;
		};
	}

	/**
	 * Boot's matchers for endpoints and static resources make their patterns on first
	 * use, and match nothing on a port that is not theirs.
	 */
	private Coverage ofBoot(RequestMatcher matcher) {
		Method ignores = ReflectionUtils.findMethod(matcher.getClass(), "ignoreApplicationContext",
				WebApplicationContext.class);
		if (ignores == null) {
			return own(matcher, matcher);
		}
		ReflectionUtils.makeAccessible(ignores);
		if (Boolean.TRUE.equals(ReflectionUtils.invokeMethod(ignores, matcher, this.context))) {
			return (requests) -> Formula.FALSE;
		}
		if (SpringFields.getOrNull(matcher, "delegate") == null) {
			matches(matcher, new HttpServletRequestWrapper(new UnknownRequest().standIn(HttpServletRequest.class)) {
				@Override
				public @Nullable ServletContext getServletContext() {
					return MatcherReader.this.context.getServletContext();
				}
			});
		}
		return read(SpringFields.get(matcher, "delegate"));
	}

	/**
	 * A matcher of the application's is believed where it reads only what all requests to
	 * the route have in common.
	 */
	static Coverage own(RequestMatcher matcher, Object named) {
		Coverage asked = asking(matcher, part(Kind.OPAQUE_MATCHER, "<matcher " + ClassNames.of(named) + ">"));
		return (requests) -> {
			requests.meetOtherMatcher();
			return asked.of(requests);
		};
	}

	private static Coverage asking(RequestMatcher matcher, Formula part) {
		return (requests) -> {
			UnknownRequest rest = new UnknownRequest();
			Boolean matches = matches(matcher, requests.standIn(rest));
			return (matches == null || rest.asked() != null) ? part : Formula.of(matches);
		};
	}

	private static @Nullable Boolean matches(RequestMatcher matcher, HttpServletRequest request) {
		try {
			return matcher.matcher(request).isMatch();
		}
		catch (RuntimeException ex) {
			return null;
		}
	}

	private static Coverage always(Formula part) {
		return (requests) -> {
			requests.meetOtherMatcher();
			return part;
		};
	}

	static Formula address(Object matcher) {
		// Since Spring Security 7.1 the range is kept one level down.
		Object range = SpringFields.has(matcher, "matcher") ? SpringFields.get(matcher, "matcher") : matcher;
		int bits = SpringFields.get(range, "nMaskBits");
		return new Unknown(Kind.ADDRESS,
				"hasIpAddress('" + SpringFields.<InetAddress>get(range, "requiredAddress").getHostAddress()
						+ ((bits < 0) ? "" : "/" + bits) + "')",
				"reads the caller's address", null);
	}

	private static Formula parameter(RequestMatcher matcher) {
		Object values = SpringFields.get(matcher, "matcher");
		String value = (values == SpringFields.get(matcher, "NON_NULL")) ? null
				: SpringFields.captured(values, String.class);
		// A value in braces is a variable's name, and then any value matches.
		boolean any = value != null && !values.getClass().getInterfaces()[0].getSimpleName().startsWith("Matches");
		String name = "parameter " + SpringFields.get(matcher, "name");
		return any ? part(name + "=" + Words.quote("{" + value + "}")) : valued(name, value);
	}

	private static Formula mediaTypes(RequestMatcher matcher) {
		Function<String, List<String>> types = (field) -> SpringFields.<Collection<MediaType>>get(matcher, field)
			.stream()
			.map((type) -> type.getType() + "/" + type.getSubtype())
			.sorted()
			.toList();
		List<String> ignored = types.apply("ignoredMediaTypes");
		return part("accepting " + (SpringFields.<Boolean>get(matcher, "useEquals") ? "exactly " : "")
				+ types.apply("matchingMediaTypes") + (ignored.isEmpty() ? "" : " ignoring " + ignored));
	}

	// The value may be a key, so it only tells this matcher from another.
	private static Formula valued(String name, @Nullable String value) {
		return new Unknown(Kind.MATCHER, (value != null) ? name + "=" + MatcherValues.HIDDEN : name, MAY_MATCH, null,
				value);
	}

	private static Formula expression(String text) {
		return new Unknown(Kind.MATCHER, "(" + MatcherValues.hide(text) + ")", MAY_MATCH, null, text);
	}

	static Formula part(String text) {
		return part(Kind.MATCHER, text);
	}

	private static Formula part(Kind kind, String text) {
		return new Unknown(kind, text, MAY_MATCH, null);
	}

	/**
	 * Gives true if a matcher covers all of a route's requests, false if it covers none,
	 * and otherwise names the part that it may cover.
	 */
	interface Coverage {

		Formula of(RouteRequests requests);

	}

}
