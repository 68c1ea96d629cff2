package io.github.authorizerequest.internal.handlers;

import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.BeanUtils;
import org.springframework.core.MethodIntrospector;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.bind.annotation.BindParam;
import org.springframework.web.bind.annotation.ModelAttribute;
import org.springframework.web.bind.annotation.RequestBody;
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

	private static final Pattern PROPERTY = Pattern.compile("\\[?([^.\\[\\]]*).*", Pattern.DOTALL);

	private FormFields() {
	}

	/**
	 * Whether a form object of the handler, or of one of its controller's model methods,
	 * may have this field.
	 */
	static boolean mayBind(HandlerMethod handler, String name) {
		Stream<MethodParameter> ofModel = MethodIntrospector
			.selectMethods(handler.getBeanType(), RequestMappingHandlerAdapter.MODEL_ATTRIBUTE_METHODS)
			.stream()
			.flatMap((method) -> Arrays.stream(new HandlerMethod(handler.getBean(), method).getMethodParameters()));
		return Stream.concat(Arrays.stream(handler.getMethodParameters()), ofModel)
			.anyMatch((parameter) -> mayBind(parameter, name));
	}

	private static boolean mayBind(MethodParameter parameter, String name) {
		Class<?> type = ResolvableType.forMethodParameter(parameter.nestedIfOptional()).toClass();
		if (parameter.hasParameterAnnotation(ModelAttribute.class)) {
			// A model method may have made it, of any subtype.
			return true;
		}
		boolean bound = Arrays.stream(parameter.getParameterAnnotations())
			.map((annotation) -> annotation.annotationType().getPackageName())
			.noneMatch(RequestBody.class.getPackageName()::equals);
		return bound && !BeanUtils.isSimpleProperty(type)
				&& !type.getName().matches("(java|jakarta|org\\.springframework)\\..*") && hasField(type, name);
	}

	private static boolean hasField(Class<?> type, String name) {
		return BeanUtils.getPropertyDescriptor(type, name) != null || ReflectionUtils.findField(type, name) != null
				|| Arrays.stream(type.getDeclaredConstructors())
					.flatMap((constructor) -> Arrays.stream(constructor.getParameters()))
					.anyMatch((each) -> each.getName().equals(name) || (each.isAnnotationPresent(BindParam.class)
							&& each.getAnnotation(BindParam.class).value().equals(name)));
	}

	/**
	 * Whether the request could give the field another value. A binder also takes
	 * {@code Owner}, {@code owner[]} and {@code owner.id} for {@code owner}.
	 */
	public static boolean isOverridden(HttpServletRequest request, String name, @Nullable Object value) {
		MultipartRequest upload = WebUtils.getNativeRequest(request, MultipartRequest.class);
		return request.getParameterMap()
			.entrySet()
			.stream()
			.anyMatch((sent) -> names(sent.getKey(), name)
					&& !(sent.getKey().equals(name) && Arrays.equals(sent.getValue(), new Object[] { value })))
				|| (upload != null && upload.getFileMap().keySet().stream().anyMatch((key) -> names(key, name)));
	}

	private static boolean names(String key, String field) {
		return PROPERTY.matcher(key).replaceFirst("$1").equalsIgnoreCase(field);
	}

}
