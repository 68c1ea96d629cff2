package io.github.authorizerequest.internal.handlers;

import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Locale;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.aop.framework.autoproxy.BeanNameAutoProxyCreator;
import org.springframework.aop.support.AopUtils;
import org.springframework.boot.webmvc.autoconfigure.WebMvcRegistrations;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

import static org.assertj.core.api.Assertions.assertThat;

class ProxiedControllerTests {

	@ParameterizedTest
	@CsvSource({ "true,false", "false,false", "true,true", "false,true" })
	void seesThroughProxies(boolean subclass, boolean lazy) {
		BeanNameAutoProxyCreator proxies = new BeanNameAutoProxyCreator();
		proxies.setBeanNames("*Proxied");
		proxies.setProxyTargetClass(subclass);
		try (App app = App.of(FirstProxied.class, SecondProxied.class)
			.withBean("proxies", BeanNameAutoProxyCreator.class, proxies)
			.with("spring.main.lazy-initialization=" + lazy)
			.withInitializer((context) -> context.registerBean(WebMvcRegistrations.class, PrefixByBean::new))
			.start()) {
			app.guards("/firstproxied/proxied", "A", "B");
			app.guards("/secondproxied/proxied", "B", "A");
			assertThat(AopUtils.isCglibProxy(app.context().getBean("proxiedControllerTests.FirstProxied")))
				.isEqualTo(subclass);
		}
	}

	@Test
	void seesThroughTheProxyOfAPrototypeThatStartUpKnewOnlyAsAProxy() {
		BeanNameAutoProxyCreator proxies = new BeanNameAutoProxyCreator();
		proxies.setBeanNames("prototype");
		try (App app = App.of()
			.withBean("proxies", BeanNameAutoProxyCreator.class, proxies)
			.withInitializer((context) -> {
				context.registerBean("prototype", FirstProxied.class, (definition) -> definition.setScope("prototype"));
				context.registerBean("holder", List.class, () -> List.of(context.getBean("prototype")));
			})
			.start()) {
			assertThat(Proxy.isProxyClass(app.context().getType("prototype"))).isTrue();
			app.guards("/proxied", "A", "B");
		}
	}

	@RestController
	interface Proxied {

		@GetMapping("/proxied")
		String get();

	}

	@AuthorizeRequest("hasRole('A')")
	static class FirstProxied implements Proxied {

		@Override
		public String get() {
			return Handlers.ran();
		}

	}

	static class SecondProxied implements Proxied {

		@Override
		@AuthorizeRequest("hasRole('B')")
		public String get() {
			return Handlers.ran();
		}

	}

	/**
	 * Lets two controllers with one interface, and so one JDK proxy class, both be
	 * mapped.
	 */
	static class PrefixByBean implements WebMvcRegistrations {

		@Override
		public RequestMappingHandlerMapping getRequestMappingHandlerMapping() {
			return new RequestMappingHandlerMapping() {
				@Override
				protected void registerHandlerMethod(Object handler, Method method, RequestMappingInfo info) {
					String prefix = "/" + StringUtils.unqualify(handler.toString()).toLowerCase(Locale.ROOT);
					boolean proxied = prefix.endsWith("proxied");
					super.registerHandlerMethod(handler,
							proxied ? ReflectionUtils.findMethod(Proxied.class, "get") : method,
							proxied ? info.mutate().paths(prefix + "/proxied").build() : info);
				}
			};
		}

	}

}
