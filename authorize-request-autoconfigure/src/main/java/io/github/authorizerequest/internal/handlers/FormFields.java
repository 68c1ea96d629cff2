package io.github.authorizerequest.internal.handlers;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import io.github.authorizerequest.internal.servlet.StandInRequest;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.BeanUtils;
import org.springframework.context.ApplicationContext;
import org.springframework.core.MethodIntrospector;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.util.ConcurrentReferenceHashMap;
import org.springframework.util.StringUtils;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.method.ControllerAdviceBean;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.multipart.MultipartRequest;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;
import org.springframework.web.util.WebUtils;

/**
 * MVC binds a URI variable to the form object's field of that name, unless a request
 * parameter has the name too. A rule on the variable would then pass on a value that the
 * handler never gets.
 */
public final class FormFields {

	private static final Pattern PROPERTY = Pattern.compile("[!_]*\\[?([^.\\[\\]]*).*", Pattern.DOTALL);

	private static final Set<String> OTHER_SOURCES = Set.of(RequestBody.class.getPackageName(),
			AuthenticationPrincipal.class.getPackageName());

	private static final Map<ApplicationContext, List<ControllerAdviceBean>> ADVICE = new ConcurrentReferenceHashMap<>(
			16, ConcurrentReferenceHashMap.ReferenceType.WEAK);

	private FormFields() {
	}

	/**
	 * Whether the handler, or a model method that runs before it, takes a form object.
	 * Which fields that has cannot be told: a model method may make a subtype, and a
	 * binder may rename a field.
	 */
	static boolean hasForm(Handler handler) {
		Class<?> controller = handler.method().getBeanType();
		Stream<Class<?>> advisers = ADVICE.computeIfAbsent(handler.context(), ControllerAdviceBean::findAnnotatedBeans)
			.stream()
			.filter((advice) -> advice.isApplicableToBeanType(controller))
			.map(ControllerAdviceBean::getBeanType);
		Stream<MethodParameter> ofModel = Stream.concat(Stream.of(controller), advisers)
			.flatMap((type) -> MethodIntrospector
				.selectMethods(type, RequestMappingHandlerAdapter.MODEL_ATTRIBUTE_METHODS)
				.stream()
				.flatMap((method) -> Arrays.stream(new HandlerMethod(type, method).getMethodParameters())
					.map((parameter) -> parameter.withContainingClass(type))));
		return Stream.concat(Arrays.stream(handler.method().getMethodParameters()), ofModel)
			.anyMatch(FormFields::isForm);
	}

	/**
	 * Whether MVC may bind request parameters to its fields.
	 */
	static boolean isForm(MethodParameter parameter) {
		Class<?> type = ResolvableType.forMethodParameter(parameter.nestedIfOptional()).toClass();
		return parameter.hasParameterAnnotation(ModelAttribute.class) || (!BeanUtils.isSimpleProperty(type)
				&& !type.getName().matches("(java|jakarta|kotlin)\\..*") && !BeanTypes.isSprings(type)
				&& MergedAnnotations.from(parameter.getParameterAnnotations())
					.stream()
					.noneMatch((annotation) -> OTHER_SOURCES.contains(annotation.getType().getPackageName())));
	}

	/**
	 * Whether the request could give the field another value. A binder also takes
	 * {@code Owner}, {@code owner[]}, {@code owner.id} and {@code !Owner} for
	 * {@code owner}, and takes headers too.
	 */
	public static boolean isOverridden(HttpServletRequest request, String name, @Nullable Object value) {
		List<String> headers = (request instanceof StandInRequest link && !link.knowsCaller()) ? List.of()
				: Collections.list(request.getHeaderNames());
		MultipartRequest upload = WebUtils.getNativeRequest(request, MultipartRequest.class);
		return request.getParameterMap()
			.entrySet()
			.stream()
			.anyMatch((sent) -> sent.getKey().equals(name) ? !Arrays.equals(sent.getValue(), new Object[] { value })
					: competes(sent.getKey(), name))
				|| headers.stream()
					.anyMatch((header) -> competes(StringUtils.uncapitalize(header.replace("-", "")), name))
				|| (upload != null && upload.getFileMap().keySet().stream().anyMatch((key) -> names(key, name)));
	}

	/**
	 * A header, a default ({@code !owner}) or a marker ({@code _owner}) with exactly the
	 * field's name loses to the URI variable. Any other spelling may win.
	 */
	private static boolean competes(String key, String field) {
		return !key.equals(field) && !key.equals("!" + field) && !key.equals("_" + field) && names(key, field);
	}

	private static boolean names(String key, String field) {
		return StringUtils.capitalize(PROPERTY.matcher(key).replaceFirst("$1"))
			.equals(StringUtils.capitalize(PROPERTY.matcher(field).replaceFirst("$1")));
	}

}
