package io.github.authorizerequest.internal.enforce;

import java.util.List;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.Handlers;

import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.target.SingletonTargetSource;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.AutowireCapableBeanFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Scope;
import org.springframework.context.annotation.ScopedProxyMode;
import org.springframework.data.rest.webmvc.BasePathAwareController;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.annotation.RequestScope;
import org.springframework.web.context.annotation.SessionScope;

/**
 * One controller with a rule of each moment, each beside a twin under
 * {@code @PreAuthorize}, declared in many ways.
 */
@Import({ TwinControllers.Singleton.class, TwinControllers.Prototype.class, TwinControllers.PerRequest.class,
		TwinControllers.RequestProxy.class, TwinControllers.SessionProxy.class, TwinControllers.Late.class,
		TwinControllers.OfDataRest.class })
class TwinControllers {

	static final List<String> PATHS = List.of("/singleton", "/prototype", "/request", "/request-proxy",
			"/session-proxy", "/lazy", "/factory-method", "/factory-bean", "/interface", "/interface-proxy",
			"/jdk-proxy", "/superclass", "/data-rest", "/second/child");

	private static final String CALLER = "hasRole('ADMIN')";

	private static final String VALUE = "hasRole('ADMIN') and @tenants.owns(authentication, #id)";

	private static final String BODY = "hasRole('ADMIN') and #note.owner == authentication.name";

	@Bean
	Made made() {
		return new Made();
	}

	@Bean
	static FactoryBean<Product> product() {
		return new FactoryBean<>() {
			@Override
			public Product getObject() {
				return new Product();
			}

			@Override
			public Class<?> getObjectType() {
				return Product.class;
			}
		};
	}

	@Bean
	@RequestScope
	ByInterface byInterface() {
		return new Implementation();
	}

	@Bean
	@RequestScope(proxyMode = ScopedProxyMode.INTERFACES)
	ByInterfaceProxy byInterfaceProxy() {
		return new ProxiedImplementation();
	}

	@Bean
	ByJdkProxy byJdkProxy(AutowireCapableBeanFactory beans) {
		return (ByJdkProxy) new ProxyFactory(ByJdkProxy.class,
				new SingletonTargetSource(beans.createBean(JdkImplementation.class)))
			.getProxy();
	}

	@Bean
	@RequestScope
	Weak bySuperclass() {
		return new Strong();
	}

	public record Note(String owner) {
	}

	public interface Api {

		@GetMapping("/ours/caller")
		String ourCaller();

		@GetMapping("/theirs/caller")
		String theirCaller();

		@GetMapping("/ours/value/{id}")
		String ourValue(@PathVariable long id);

		@GetMapping("/theirs/value/{id}")
		String theirValue(@PathVariable long id);

		@PostMapping("/ours/body")
		String ourBody(@RequestBody Note note);

		@PostMapping("/theirs/body")
		String theirBody(@RequestBody Note note);

	}

	@RestController
	@RequestMapping("/superclass")
	@AuthorizeRequest("permitAll")
	abstract static class Weak implements Api {

	}

	static class Strong extends Weak {

		@Override
		@AuthorizeRequest(CALLER)
		public String ourCaller() {
			return Handlers.ran();
		}

		@Override
		@PreAuthorize(CALLER)
		public String theirCaller() {
			return Handlers.ran();
		}

		@Override
		@AuthorizeRequest(VALUE)
		public String ourValue(long id) {
			return Handlers.ran();
		}

		@Override
		@PreAuthorize(VALUE)
		public String theirValue(long id) {
			return Handlers.ran();
		}

		@Override
		@AuthorizeRequest(BODY)
		public String ourBody(Note note) {
			return Handlers.ran();
		}

		@Override
		@PreAuthorize(BODY)
		public String theirBody(Note note) {
			return Handlers.ran();
		}

	}

	static class Twins implements Api {

		@Override
		@AuthorizeRequest(CALLER)
		public String ourCaller() {
			return Handlers.ran();
		}

		@Override
		@PreAuthorize(CALLER)
		public String theirCaller() {
			return Handlers.ran();
		}

		@Override
		@AuthorizeRequest(VALUE)
		public String ourValue(long id) {
			return Handlers.ran();
		}

		@Override
		@PreAuthorize(VALUE)
		public String theirValue(long id) {
			return Handlers.ran();
		}

		@Override
		@AuthorizeRequest(BODY)
		public String ourBody(Note note) {
			return Handlers.ran();
		}

		@Override
		@PreAuthorize(BODY)
		public String theirBody(Note note) {
			return Handlers.ran();
		}

	}

	@RestController
	@RequestMapping("/singleton")
	static class Singleton extends Twins {

	}

	@RestController
	@RequestMapping("/prototype")
	@Scope("prototype")
	static class Prototype extends Twins {

	}

	@RestController
	@RequestMapping("/request")
	@Scope("request")
	static class PerRequest extends Twins {

	}

	@RestController
	@RequestMapping("/request-proxy")
	@RequestScope
	static class RequestProxy extends Twins {

	}

	@RestController
	@RequestMapping("/session-proxy")
	@SessionScope
	static class SessionProxy extends Twins {

	}

	@RestController
	@RequestMapping("/lazy")
	@Lazy
	static class Late extends Twins {

	}

	@RestController
	@RequestMapping("/factory-method")
	static class Made extends Twins {

	}

	@RestController
	@RequestMapping("/factory-bean")
	static class Product extends Twins {

	}

	@RestController
	@RequestMapping("/child")
	static class Child extends Twins {

	}

	@RestController
	@RequestMapping("/interface")
	public interface ByInterface extends Api {

	}

	@RestController
	@RequestMapping("/interface-proxy")
	public interface ByInterfaceProxy extends Api {

	}

	@RestController
	@RequestMapping("/jdk-proxy")
	public interface ByJdkProxy extends Api {

	}

	static class Implementation extends Twins implements ByInterface {

	}

	static class ProxiedImplementation extends Twins implements ByInterfaceProxy {

	}

	static class JdkImplementation extends Twins implements ByJdkProxy {

	}

	@BasePathAwareController("/data-rest")
	@ResponseBody
	static class OfDataRest extends Twins {

	}

}
