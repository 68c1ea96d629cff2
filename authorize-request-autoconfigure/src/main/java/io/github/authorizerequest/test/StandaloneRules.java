package io.github.authorizerequest.test;

import io.github.authorizerequest.internal.enforce.AuthorizeRequestHandlerAdapter;
import io.github.authorizerequest.internal.enforce.Decisions;
import io.github.authorizerequest.internal.enforce.ServletAdapters;
import io.github.authorizerequest.internal.handlers.HandlerScan;
import io.github.authorizerequest.internal.handlers.RuleTable;
import io.github.authorizerequest.internal.language.InvalidRulesException;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.support.StaticListableBeanFactory;
import org.springframework.context.ApplicationContext;
import org.springframework.test.web.servlet.request.RequestPostProcessor;
import org.springframework.test.web.servlet.setup.ConfigurableMockMvcBuilder;
import org.springframework.test.web.servlet.setup.MockMvcConfigurer;
import org.springframework.test.web.servlet.setup.StandaloneMockMvcBuilder;
import org.springframework.util.Assert;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.servlet.handler.MappedInterceptor;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerMapping;

/**
 * Makes a {@code standaloneSetup} test enforce an application's rules, which it otherwise
 * passes by.
 *
 * <pre class="code">
 * MockMvc mvc = MockMvcBuilders.standaloneSetup(controller).apply(StandaloneRules.of(context)).build();
 * </pre>
 *
 * @since 0.2.0
 */
public final class StandaloneRules implements MockMvcConfigurer {

	private static final String INTERCEPTOR = "authorizeRequestInterceptor";

	private final ApplicationContext application;

	private final @Nullable MappedInterceptor interceptor;

	private StandaloneRules(ApplicationContext application) {
		Assert.state(application.containsBean(INTERCEPTOR), "This context enforces no @AuthorizeRequest rule. Add "
				+ "@ImportAutoConfiguration(io.github.authorizerequest.autoconfigure.AuthorizeRequestAutoConfiguration.class) to the test, in a web environment.");
		this.application = application;
		// There is none while enforcement is switched off.
		this.interceptor = (application.getBean(INTERCEPTOR) instanceof MappedInterceptor bean) ? bean : null;
	}

	/**
	 * Decides as the application does, with its beans and settings. Building the
	 * {@code MockMvc} fails on a faulty rule.
	 * @param application the test's context
	 * @return the configurer to pass to {@code apply(...)}
	 */
	public static MockMvcConfigurer of(ApplicationContext application) {
		return new StandaloneRules(application);
	}

	@Override
	public void afterConfigurerAdded(ConfigurableMockMvcBuilder<?> builder) {
		Assert.isInstanceOf(StandaloneMockMvcBuilder.class, builder, "Only standaloneSetup needs StandaloneRules");
		if (this.interceptor != null) {
			((StandaloneMockMvcBuilder) builder).addInterceptors(this.interceptor.getInterceptor());
		}
	}

	@Override
	public @Nullable RequestPostProcessor beforeMockMvcCreated(ConfigurableMockMvcBuilder<?> builder,
			WebApplicationContext stub) {
		if (this.interceptor != null) {
			HandlerScan scan = new HandlerScan();
			this.application.getBean(RuleTable.class)
				.register(stub.getBean(RequestMappingHandlerMapping.class), true, scan);
			if (!scan.problems.isEmpty()) {
				throw new InvalidRulesException(scan.problems);
			}
			this.application.getBean(ServletAdapters.class).install(stub);
			((StaticListableBeanFactory) stub.getAutowireCapableBeanFactory()).addBean("authorizeRequestHandlerAdapter",
					new AuthorizeRequestHandlerAdapter(this.application.getBean(Decisions.class)));
		}
		return null;
	}

}
