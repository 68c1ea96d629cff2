package io.github.authorizerequest.internal.servlet;

import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.Map;

import io.github.authorizerequest.internal.snapshot.RouteNote;
import org.jspecify.annotations.Nullable;

/**
 * Stands where a request would be, and notices being asked, even if whoever asked catches
 * the exception. It knows only the attributes that were set on it.
 */
public final class UnknownRequest {

	private final Map<Object, @Nullable Object> attributes = new HashMap<>();

	private @Nullable String asked;

	/**
	 * Makes an object of which no other question can be answered.
	 */
	public <T> T standIn(Class<T> type) {
		return type.cast(Proxy.newProxyInstance(UnknownRequest.class.getClassLoader(), new Class<?>[] { type },
				(proxy, method, arguments) -> answer(type, method.getName(), arguments)));
	}

	private @Nullable Object answer(Class<?> type, String method, Object @Nullable [] arguments) {
		Object name = (arguments != null) ? arguments[0] : "";
		if (arguments != null && (method.equals("setAttribute") || method.equals("removeAttribute"))) {
			this.attributes.put(name, (arguments.length > 1) ? arguments[1] : null);
			return null;
		}
		if (method.equals("getAttribute") && this.attributes.containsKey(name)) {
			return this.attributes.get(name);
		}
		throw ask((type == Map.class) ? RouteNote.PATH_VARIABLES
				: type.getSimpleName() + "." + method + "(" + ((name instanceof String) ? name : "") + ")");
	}

	/**
	 * Notes a question, and returns the exception that answers it.
	 */
	public RuntimeException ask(String what) {
		this.asked = (this.asked != null) ? this.asked : what;
		return new UnsupportedOperationException("Only a real request can tell " + what);
	}

	/**
	 * The first thing that was asked for, if anything was.
	 */
	public @Nullable String asked() {
		return this.asked;
	}

}
