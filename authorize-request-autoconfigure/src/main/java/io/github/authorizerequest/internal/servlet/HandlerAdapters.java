package io.github.authorizerequest.internal.servlet;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Set;

import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ApplicationContext;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.context.request.async.WebAsyncUtils;
import org.springframework.web.servlet.HandlerAdapter;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/**
 * The adapters that call handlers, in the order in which a servlet asks them.
 */
public final class HandlerAdapters {

	private static final Set<String> CALLING_METHODS = Set.of("handleInternal", "invokeHandlerMethod",
			"createInvocableHandlerMethod");

	private static final ClassValue<Boolean> CALLS_IN_THE_USUAL_WAY = new ClassValue<>() {
		@Override
		protected Boolean computeValue(Class<?> type) {
			return type == RequestMappingHandlerAdapter.class
					|| (RequestMappingHandlerAdapter.class.isAssignableFrom(type)
							&& Arrays.stream(type.getDeclaredMethods())
								.map(Method::getName)
								.noneMatch(CALLING_METHODS::contains)
							&& get(type.getSuperclass()));
		}
	};

	private final HandlerAdapter[] others;

	private final boolean oursIsFirst;

	private HandlerAdapters(List<HandlerAdapter> all) {
		this.others = all.stream().filter((each) -> !(each instanceof Delegating)).toArray(HandlerAdapter[]::new);
		this.oursIsFirst = !all.isEmpty() && all.get(0) instanceof Delegating;
	}

	public static HandlerAdapters of(ApplicationContext context) {
		return new HandlerAdapters(Dispatchers.beansInOrder(context, HandlerAdapter.class));
	}

	public boolean oursIsFirst() {
		return this.oursIsFirst;
	}

	/**
	 * The application's adapter for a handler.
	 */
	public @Nullable HandlerAdapter calling(Object handler) {
		for (HandlerAdapter adapter : this.others) {
			if (adapter.supports(handler)) {
				return adapter;
			}
		}
		return null;
	}

	/**
	 * Whether it is certain to ask its resolvers for each argument, on the calling
	 * thread.
	 */
	public static boolean callsInTheUsualWay(@Nullable HandlerAdapter adapter) {
		return adapter != null && CALLS_IN_THE_USUAL_WAY.get(adapter.getClass());
	}

	/**
	 * Whether one of Spring's adapters has begun to call a handler for this request.
	 */
	public static boolean haveBegun(HttpServletRequest request) {
		return WebAsyncUtils.getAsyncManager(request).getAsyncWebRequest() != null;
	}

	/**
	 * Opens a method that Spring offers to subclasses. It needs an AOT hint.
	 */
	public static Method protectedMethod(Class<?> type, String name, Class<?> parameter) {
		Method method = Objects.requireNonNull(ReflectionUtils.findMethod(type, name, parameter));
		ReflectionUtils.makeAccessible(method);
		return method;
	}

	/**
	 * An adapter of ours, which leaves the call to one of the application's.
	 */
	public interface Delegating extends HandlerAdapter {

	}

}
