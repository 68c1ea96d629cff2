package io.github.authorizerequest.internal.enforce;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.context.ApplicationContext;
import org.springframework.core.annotation.AnnotationAwareOrderComparator;
import org.springframework.core.annotation.Order;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerAdapter;
import org.springframework.web.servlet.ModelAndView;

/**
 * An application's adapter that looks for the next one among all beans, on each call.
 */
@Order(0)
record LookingUp(ApplicationContext context) implements HandlerAdapter {

	@Override
	public boolean supports(Object handler) {
		return handler instanceof HandlerMethod;
	}

	@Override
	public ModelAndView handle(HttpServletRequest request, HttpServletResponse response, Object handler)
			throws Exception {
		return this.context.getBeansOfType(HandlerAdapter.class)
			.values()
			.stream()
			.sorted(AnnotationAwareOrderComparator.INSTANCE)
			.filter((each) -> each != this && each.supports(handler))
			.findFirst()
			.orElseThrow()
			.handle(request, response, handler);
	}

}
