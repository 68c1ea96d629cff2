package io.github.authorizerequest.internal.enforce;

import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.internal.url.MatcherFixtures;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.security.authorization.event.AuthorizationDeniedEvent;
import org.springframework.security.web.firewall.DefaultHttpFirewall;
import org.springframework.security.web.firewall.HttpFirewall;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.filter.UrlHandlerFilter;
import org.springframework.web.multipart.MultipartFile;
import org.springframework.web.servlet.config.annotation.PathMatchConfigurer;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.util.pattern.PathPatternParser;

import static org.assertj.core.api.Assertions.assertThat;

class OddRequestsTests {

	private static final List<String> SPELLINGS = List.of("/secret/page", "/secret/page/", "/secret//page",
			"//secret/page", "/secret/./page", "/x/../secret/page", "/%73ecret/page", "/secret/%70age",
			"/secret%2Fpage", "/secret/%2570age", "/secret;a=b/page", "/secret/page;jsessionid=1", "/secret/page%3Ba",
			"/SECRET/Page", "/secret/page.json", "/secret/page%20", "/secret/page%00", "/secret/page%0A",
			"/secret%5Cpage", "/open/..;/secret/page", "/open/%2e%2e/secret/page", "/secret/page?_method=DELETE");

	@ParameterizedTest
	@ValueSource(booleans = { false, true })
	void noSpellingReachesAGuardedHandlerUnchecked(boolean relaxed) {
		App app = App.of(Secret.class, MatcherFixtures.Chain.class)
			.with("spring.mvc.hiddenmethod.filter.enabled=true", "logging.level.root=off");
		if (relaxed) {
			app.withBean("firewall", HttpFirewall.class, new DefaultHttpFirewall())
				.withBean("slashes", FilterRegistrationBean.class,
						new FilterRegistrationBean<>(
								UrlHandlerFilter.trailingSlashHandler("/**").wrapRequest().build()))
				.withBean("anyCase", WebMvcConfigurer.class, new WebMvcConfigurer() {
					@Override
					public void configurePathMatch(PathMatchConfigurer paths) {

						PathPatternParser parser = new PathPatternParser();
						parser.setCaseSensitive(false);
						paths.setPatternParser(parser);
					}
				});
		}
		try (App server = app.serve()) {
			Set<String> reached = new HashSet<>();
			for (String verb : List.of("GET ", "HEAD ", "POST ", "DELETE ", "OPTIONS ")) {
				for (String path : SPELLINGS) {
					String[] headers = { "X-HTTP-Method-Override", "DELETE" };
					assertThat(server.send("USER", verb + path, headers).runs()
							+ server.send(App.ANONYMOUS, verb + path, headers).runs())
						.as(verb + path)
						.isZero();
					if (server.send("ADMIN", verb + path, headers).runs() == 1) {
						reached.add(verb + path);
					}
				}
			}
			assertThat(reached).contains("GET /secret/page", "GET /%73ecret/page", "POST /secret/page?_method=DELETE");
			assertThat(reached.containsAll(List.of("GET /secret;a=b/page", "GET /secret/page/"))).isEqualTo(relaxed);
			assertThat(reached.contains("GET /SECRET/Page")).isEqualTo(relaxed);
		}
	}

	@ParameterizedTest
	@CsvSource({ "false,4000000", "true,0" })
	void aDeniedUploadIsStoredFirstUnlessItIsResolvedLazily(boolean lazily, long stored, @TempDir Path uploads) {
		try (App app = App.of(Secret.class)
			.with("spring.servlet.multipart.resolve-lazily=" + lazily, "spring.servlet.multipart.max-file-size=5MB",
					"spring.servlet.multipart.location=" + uploads, "server.tomcat.max-swallow-size=5MB")
			.serve()) {
			AtomicLong onDisk = new AtomicLong(-1);
			app.context().addApplicationListener((event) -> {
				if (event instanceof AuthorizationDeniedEvent) {
					onDisk.set(Arrays.stream(uploads.toFile().listFiles()).mapToLong(File::length).sum());
				}
			});
			String upload = "POST /upload --b\r\nContent-Disposition: form-data; name=\"file\"; filename=\"f\"\r\n\r\n"
					+ "x".repeat(4_000_000) + "\r\n--b--\r\n";
			app.denies("USER", upload, "Content-Type", "multipart/form-data; boundary=b");
			assertThat(onDisk).hasValue(stored);
			assertThat(app.allows("ADMIN", upload, "Content-Type", "multipart/form-data; boundary=b").body())
				.isEqualTo("4000000");
		}
	}

	@RestController
	@AuthorizeRequest("hasRole('ADMIN')")
	static class Secret {

		@RequestMapping(path = "/secret/page", method = { RequestMethod.GET, RequestMethod.DELETE })
		String page() {
			return Handlers.ran();
		}

		@AuthorizeRequest("permitAll")
		@PostMapping({ "/secret/page", "/open/**" })
		void harmless() {
		}

		@PostMapping("/upload")
		String upload(@RequestParam MultipartFile file) {
			return Handlers.ran(file.getSize());
		}

	}

}
