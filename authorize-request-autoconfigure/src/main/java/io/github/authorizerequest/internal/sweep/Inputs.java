package io.github.authorizerequest.internal.sweep;

import java.lang.reflect.Modifier;
import java.time.ZoneId;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TimeZone;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import io.github.authorizerequest.AccessMap.Kind;
import io.github.authorizerequest.internal.routes.ServedRoute;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.BeanUtils;
import org.springframework.core.DefaultParameterNameDiscoverer;
import org.springframework.core.MethodParameter;
import org.springframework.core.ParameterNameDiscoverer;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.http.HttpEntity;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RequestPart;
import org.springframework.web.bind.annotation.ValueConstants;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.multipart.support.MultipartResolutionDelegate;

/**
 * What a handler reads from a request, besides its path.
 */
final class Inputs {

	private static final Pattern ID = Pattern.compile("(?:.*[a-z](?:Id|ID)|(?:.*[_-])?(?i:id|uuid))s?");

	private static final ParameterNameDiscoverer NAMES = new DefaultParameterNameDiscoverer();

	/** The request parameters, each with whether the sweep shows nothing without it. */
	final Map<String, Boolean> parameters = new LinkedHashMap<>();

	/** The headers, in the same way. */
	final Map<String, Boolean> headers = new LinkedHashMap<>();

	/** The fields of form objects that look like ids. */
	final Set<String> ids = new TreeSet<>();

	/** The parts of a multipart request. */
	final Set<String> parts = new LinkedHashSet<>();

	/** An empty body of the right shape, if the handler takes one. */
	@Nullable String body;

	Inputs(ServedRoute route) {
		if (route.target().handler() instanceof HandlerMethod handler) {
			Stream.of(handler.getMethodParameters()).forEach(this::add);
		}
		boolean mayReadBody = route.target().kind() == Kind.FUNCTION || route.target().kind() == Kind.DATA_REST;
		if (mayReadBody && List.of("POST", "PUT", "PATCH").contains(route.verb())) {
			this.body = "{}";
		}
	}

	private void add(MethodParameter shared) {
		MethodParameter parameter = shared.clone();
		parameter.initParameterNameDiscovery(NAMES);
		Class<?> type = parameter.nestedIfOptional().getNestedParameterType();
		String own = Objects.toString(parameter.getParameterName(), "");
		RequestParam named = shared.getParameterAnnotation(RequestParam.class);
		RequestPart part = shared.getParameterAnnotation(RequestPart.class);
		RequestHeader header = shared.getParameterAnnotation(RequestHeader.class);
		boolean bare = Stream.of(shared.getParameterAnnotations())
			.noneMatch((each) -> each.annotationType().getName().startsWith("org.springframework.web.bind.")
					|| MergedAnnotations.from(each).isPresent(AuthenticationPrincipal.class));
		if (shared.hasParameterAnnotation(RequestBody.class) || HttpEntity.class.isAssignableFrom(type)) {
			this.body = (type.isArray() || Collection.class.isAssignableFrom(type)) ? "[]" : "{}";
		}
		else if (part != null || MultipartResolutionDelegate.isMultipartArgument(shared)) {
			String name = (part != null) ? part.name() : ((named != null) ? named.name() : "");
			this.parts.add(name.isEmpty() ? own : name);
		}
		else if (header != null) {
			String name = header.name().isEmpty() ? own : header.name();
			this.headers.put(name, header.required() && ID.matcher(name).matches());
		}
		else if (named != null && !Map.class.isAssignableFrom(type)) {
			String name = named.name().isEmpty() ? own : named.name();
			boolean required = named.required() && named.defaultValue().equals(ValueConstants.DEFAULT_NONE)
					&& !parameter.isOptional();
			this.parameters.put(name, required || ID.matcher(name).matches());
		}
		else if (bare && BeanUtils.isSimpleProperty(type)
				&& !List.of(Locale.class, TimeZone.class, ZoneId.class).contains(type)) {
			this.parameters.put(own, ID.matcher(own).matches());
		}
		else if ((bare || shared.hasParameterAnnotation(ModelAttribute.class)) && !type.isInterface()
				&& !type.getName().matches("(java|jakarta|org\\.springframework)\\..*")) {

			ReflectionUtils.doWithFields(type, (field) -> {
				this.parameters.putIfAbsent(field.getName(), false);
				if (ID.matcher(field.getName()).matches()) {
					this.ids.add(field.getName());
				}
			}, (field) -> !Modifier.isStatic(field.getModifiers()));
		}
	}

}
