package io.github.authorizerequest.internal.handlers;

import java.lang.reflect.Method;
import java.util.function.Supplier;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.Handlers;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.aop.TargetSource;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.framework.ProxyFactoryBean;
import org.springframework.aop.framework.autoproxy.BeanNameAutoProxyCreator;
import org.springframework.aop.framework.autoproxy.target.AbstractBeanFactoryBasedTargetSourceCreator;
import org.springframework.aop.support.DelegatingIntroductionInterceptor;
import org.springframework.aop.target.AbstractBeanFactoryBasedTargetSource;
import org.springframework.aop.target.AbstractLazyCreationTargetSource;
import org.springframework.aop.target.HotSwappableTargetSource;
import org.springframework.aop.target.LazyInitTargetSource;
import org.springframework.aop.target.PrototypeTargetSource;
import org.springframework.aop.target.ThreadLocalTargetSource;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.webmvc.autoconfigure.WebMvcRegistrations;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Scope;
import org.springframework.context.annotation.ScopedProxyMode;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.annotation.RequestScope;
import org.springframework.web.context.annotation.SessionScope;
import org.springframework.web.servlet.mvc.method.RequestMappingInfo;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

/**
 * The ways to declare one controller, for {@link ServingObjectTests}.
 */
final class ServingBeans {

	private ServingBeans() {
	}

	private static Api proxy(TargetSource source) {
		return ProxyFactory.getProxy(Api.class, source);
	}

	@RestController
	interface Api {

		@GetMapping("/rule")
		default String rule() {
			return Handlers.ran();
		}

		@GetMapping("/twin")
		default String twin() {
			return Handlers.ran();
		}

	}

	static class Open implements Api {

	}

	static class Weak implements Api {

		@Override
		@AuthorizeRequest("hasRole('USER')")
		public String rule() {
			return Handlers.ran();
		}

	}

	static class Strict extends Weak {

		@Override
		@AuthorizeRequest("hasRole('ADMIN')")
		public String rule() {
			return Handlers.ran();
		}

		@Override
		@PreAuthorize("hasRole('ADMIN')")
		public String twin() {
			return Handlers.ran();
		}

	}

	static final class Final extends Strict {

	}

	interface Mixin extends Api {

		@Override
		@AuthorizeRequest("hasRole('ADMIN')")
		default String rule() {
			return Handlers.ran();
		}

	}

	@Component("byInterfaces")
	@RequestScope(proxyMode = ScopedProxyMode.INTERFACES)
	static class ByInterfaces extends Strict {

	}

	@Component("perCall")
	@Scope(value = "prototype", proxyMode = ScopedProxyMode.TARGET_CLASS)
	static class PerCall extends Strict {

	}

	@Component("inNoScope")
	@Scope(value = "unregistered", proxyMode = ScopedProxyMode.TARGET_CLASS)
	static class InNoScope extends Strict {

	}

	@EnableMethodSecurity
	static class Secured {

	}

	static class Scoped {

		@Bean
		@RequestScope
		Api request() {
			return new Strict();
		}

		@Bean
		@RequestScope
		Weak requestSuperclass() {
			return new Strict();
		}

		@Bean
		@SessionScope
		Api session() {
			return new Strict();
		}

		@Bean
		@Scope(value = "thread", proxyMode = ScopedProxyMode.INTERFACES)
		Api thread() {
			return new Strict();
		}

		@Bean
		@Scope("request")
		Weak unproxied() {
			return new Strict();
		}

		@Bean
		@Scope("prototype")
		Api prototype() {
			return new Strict();
		}

		@Bean
		@Lazy
		Api lazy() {
			return new Strict();
		}

		@Bean
		@RequestScope
		Api chosen(HttpServletRequest request) {
			return (request.getParameter("open") != null) ? new Open() : new Strict();
		}

		@Bean
		@Scope("prototype")
		Open chosenUnproxied(HttpServletRequest request) {
			return (request.getParameter("open") != null) ? new Open() : new Guarded();
		}

		@Bean
		@Scope("prototype")
		Api chosenBehindOneProxyClass(HttpServletRequest request) {
			return (Api) new ProxyFactory(chosen(request)).getProxy();
		}

	}

	@AuthorizeRequest("hasRole('ADMIN')")
	static class Guarded extends Open {

	}

	@Component("wrapped")
	@Scope("prototype")
	static class Wrapped extends Guarded {

	}

	static class Wrapping implements BeanPostProcessor {

		@Override
		public Object postProcessAfterInitialization(Object bean, String name) {
			if (!(bean instanceof Wrapped target)) {
				return bean;
			}
			ProxyFactory factory = new ProxyFactory(Api.class, new Source(() -> target));
			factory.setOpaque(true);
			return factory.getProxy();
		}

	}

	static class Proxied {

		@Bean
		static BeanNameAutoProxyCreator targetSources(BeanFactory beans) {
			AbstractBeanFactoryBasedTargetSourceCreator sources = new AbstractBeanFactoryBasedTargetSourceCreator() {
				@Override
				protected AbstractBeanFactoryBasedTargetSource createBeanFactoryBasedTargetSource(Class<?> type,
						String name) {
					return switch (name) {
						case "threadLocal" -> new ThreadLocalTargetSource();
						case "prototypeSource" -> new PrototypeTargetSource();
						default -> new LazyInitTargetSource();
					};
				}
			};
			sources.setBeanFactory(beans);
			BeanNameAutoProxyCreator creator = new BeanNameAutoProxyCreator();
			creator.setBeanNames("lazyTarget", "threadLocal", "prototypeSource");
			creator.setCustomTargetSourceCreators(sources);
			creator.setProxyTargetClass(true);
			return creator;
		}

		@Bean
		@Lazy
		static Weak lazyTarget() {
			return new Strict();
		}

		@Bean
		static Weak prototypeSource() {
			return new Strict();
		}

		@Bean
		static Weak threadLocal() {
			return new Strict();
		}

		@Bean
		Factory product() {
			return new Factory(true);
		}

		@Bean
		Factory products() {
			return new Factory(false);
		}

		@Bean
		ProxyFactoryBean proxyProduct() {
			ProxyFactoryBean factory = new ProxyFactoryBean();
			factory.setInterfaces(Api.class);
			factory.setTarget(new Strict());
			return factory;
		}

		@Bean
		@Scope(value = "prototype", proxyMode = ScopedProxyMode.INTERFACES)
		Final perCallFinal() {
			return new Final();
		}

		@Bean
		Api lazyCreation() {
			return proxy(new AbstractLazyCreationTargetSource() {
				@Override
				protected Object createObject() {
					return new Strict();
				}
			});
		}

		@Bean
		Api swappable() {
			return proxy(new HotSwappableTargetSource(new ProxyFactory(new Weak()).getProxy()));
		}

		@Bean
		Api swappableSubclass() {
			return (Api) ProxyFactory.getProxy(new HotSwappableTargetSource(new Weak()));
		}

		@Bean
		Api opaqueFinal() {
			return Unknown.opaque(new Final());
		}

		@Bean
		Api introduced() {
			ProxyFactory factory = new ProxyFactory((Runnable) Handlers::ran);
			factory.addAdvice(new DelegatingIntroductionInterceptor(new Mixin() {
			}));
			return (Api) factory.getProxy();
		}

	}

	static class Unknown {

		@Bean
		@Scope(value = "prototype", proxyMode = ScopedProxyMode.INTERFACES)
		Api newEachCall() {
			return new Strict();
		}

		@Bean
		@Scope(value = "fresh", proxyMode = ScopedProxyMode.TARGET_CLASS)
		Weak fresh() {
			return new Strict();
		}

		@Bean
		Api lent() {
			Strict first = new Strict();
			return proxy(new Source(() -> first) {
				@Override
				public void releaseTarget(Object target) {
				}
			});
		}

		@Bean
		Api failing() {
			return proxy(new Source(() -> {
				throw new IllegalStateException("no tenant");
			}));
		}

		@Bean
		Api opaque() {
			return opaque(new Strict());
		}

		static Api opaque(Api target) {
			ProxyFactory factory = new ProxyFactory(target);
			factory.setOpaque(true);
			return (Api) factory.getProxy();
		}

	}

	static class Source implements TargetSource {

		private final Supplier<Object> targets;

		Source(Supplier<Object> targets) {
			this.targets = targets;
		}

		@Override
		public Class<?> getTargetClass() {
			return Api.class;
		}

		@Override
		public Object getTarget() {
			return this.targets.get();
		}

	}

	record Factory(boolean isSingleton) implements FactoryBean<Api> {

		@Override
		public Api getObject() {
			return new Strict();
		}

		@Override
		public Class<?> getObjectType() {
			return Api.class;
		}

	}

	static class PrefixByName implements WebMvcRegistrations {

		@Override
		public RequestMappingHandlerMapping getRequestMappingHandlerMapping() {
			return new RequestMappingHandlerMapping() {
				@Override
				protected void registerHandlerMethod(Object bean, Method method, RequestMappingInfo info) {
					super.registerHandlerMethod(bean, method,
							info.mutate().paths("/" + bean + "/" + method.getName()).build());
				}
			};
		}

	}

}
