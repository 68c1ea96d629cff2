package io.github.authorizerequest.test;

import java.util.List;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.test.context.SpringBootContextLoader;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.test.context.MergedContextConfiguration;

/**
 * Starts a {@code @SpringBootTest} with the settings and components that are deployed. In
 * an ordinary test, a settings file among the test resources hides the main one of its
 * name, and component scanning finds controllers in the test sources.
 *
 * <pre class="code">
 * &#064;SpringBootTest
 * &#064;ContextConfiguration(loader = DeployedContextLoader.class)
 * &#064;ActiveProfiles("prod")
 * class AccessTests { ... }
 * </pre>
 *
 * What the test itself names still applies, such as its properties, imports and mocks.
 *
 * @since 0.4.0
 */
public final class DeployedContextLoader extends SpringBootContextLoader {

	// Boot calls this before it reads any settings. Unlike getSpringApplication(), it is
	// also called for a test that starts the application through its main method.
	@Override
	protected List<ApplicationContextInitializer<?>> getInitializers(MergedContextConfiguration test,
			SpringApplication application) {
		application.setResourceLoader(new DeployedResources(test));
		return super.getInitializers(test, application);
	}

}
