package io.github.authorizerequest.internal.startup;

import java.lang.reflect.Method;
import java.util.Arrays;

import io.github.authorizerequest.support.App;

import org.springframework.web.servlet.mvc.method.RequestMappingInfo;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

/**
 * Registers a handler after start-up.
 */
public final class LateHandlers {

	private LateHandlers() {
	}

	public static void register(App app, String path, Object controller, String name) {
		RequestMappingHandlerMapping mapping = app.bean(RequestMappingHandlerMapping.class);
		Method method = Arrays.stream(controller.getClass().getDeclaredMethods())
			.filter((each) -> each.getName().equals(name))
			.findFirst()
			.orElseThrow();
		mapping.registerMapping(RequestMappingInfo.paths(path).options(mapping.getBuilderConfiguration()).build(),
				controller, method);
	}

}
