package io.github.authorizerequest.internal.enforce;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

import io.github.authorizerequest.support.HeaderLogin;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.format.FormatterRegistry;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.i18n.CookieLocaleResolver;
import org.springframework.web.servlet.i18n.LocaleChangeInterceptor;

/**
 * An application's own interceptors.
 */
final class InterceptorFixtures {

	private InterceptorFixtures() {
	}

	static final ThreadLocal<String> TENANT = new ThreadLocal<>();

	static final List<String> STEPS = new CopyOnWriteArrayList<>();

	record Word(String text) {
	}

	@Configuration(proxyBeanMethods = false)
	static class Interceptors implements WebMvcConfigurer, HandlerInterceptor {

		@Bean
		static BeanPostProcessor locales() {
			return new BeanPostProcessor() {
				@Override
				public Object postProcessAfterInitialization(Object bean, String name) {
					return name.equals("localeResolver") ? new CookieLocaleResolver() : bean;
				}
			};
		}

		@Override
		public void addInterceptors(InterceptorRegistry registry) {
			registry.addInterceptor(new LocaleChangeInterceptor());
			registry.addInterceptor(this).excludePathPatterns("/error").order(Ordered.LOWEST_PRECEDENCE);
		}

		@Override
		public void addFormatters(FormatterRegistry registry) {
			registry.addConverter(String.class, Word.class, (text) -> {
				STEPS.add("converter");
				return new Word(text);
			});
		}

		@Override
		public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
			STEPS.add("interceptor");
			if (request.getHeader("X-Become") != null) {
				SecurityContextHolder.getContext().setAuthentication(HeaderLogin.caller(request.getHeader("X-Become")));
			}
			if (request.getHeader("X-Cached") != null) {
				response.setStatus(204);
				return false;
			}
			TENANT.set(request.getHeader("X-Tenant"));
			return true;
		}

		@Override
		public void postHandle(HttpServletRequest request, HttpServletResponse response, Object handler,
				ModelAndView page) {
			STEPS.add("postHandle");
		}

		@Override
		public void afterCompletion(HttpServletRequest request, HttpServletResponse response, Object handler,
				Exception ex) {
			TENANT.remove();
		}

	}

}
