package io.github.authorizerequest.internal.snapshot;

import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Set;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.App;
import io.github.authorizerequest.support.Handlers;
import io.github.authorizerequest.support.HeaderLogin;

import org.springframework.context.annotation.Bean;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.util.matcher.RequestHeaderRequestMatcher;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/**
 * An application whose access stays the same while its spelling changes. Release 0.3.0
 * wrote the files {@code released/steady-*-format-3.txt} with {@link #main}.
 */
final class Steady {

	static final List<String> OPEN = List.of("/css/**", "/js/**", "/img/**", "/fonts/**", "/people/{id}/photo",
			"/help");

	private Steady() {
	}

	/**
	 * Writes a snapshot to the first argument, after a request if there is a second.
	 */
	public static void main(String[] arguments) {
		try (App app = app(Set.copyOf(OPEN), People.class).start()) {
			if (arguments.length > 1) {
				app.allows("ADMIN", "/admin");
			}
			Snapshots.write(app.rules().accessMap(), Path.of(arguments[0]));
		}
	}

	static App app(Collection<String> open, Class<?> people) {
		return App.of(Chain.class, Admin.class, Roles.class, people)
			.withBean("open", Open.class, new Open(open))
			.with("spring.main.lazy-initialization=true", "spring.mvc.apiversion.use.header=X-Version",
					"spring.mvc.apiversion.required=false");
	}

	record Open(Collection<String> paths) {
	}

	static class Chain {

		@Bean
		SecurityFilterChain chain(HttpSecurity http, Open open) {
			return HeaderLogin.addTo(http).authorizeHttpRequests((urls) -> {
				urls.requestMatchers(new RequestHeaderRequestMatcher("X-Key", "s3cret")).hasRole("ROBOT");
				open.paths().forEach((path) -> urls.requestMatchers(path).permitAll());
				urls.anyRequest().authenticated();
			}).build();
		}

	}

	@Component("roles")
	public static class Roles {

		@SuppressWarnings("checkstyle:MemberName")
		public final String ADMIN = "ADMIN";

	}

	@RestController
	static class Admin {

		@AuthorizeRequest("hasRole(@roles.ADMIN)")
		@GetMapping("/admin")
		String admin() {
			return Handlers.ran();
		}

		@GetMapping(path = "/news", version = "1+")
		String news() {
			return Handlers.ran();
		}

	}

	@RestController
	static class People {

		@GetMapping({ "/people/{id}/{part}", "/teams/{team:\\d+}/{*rest}" })
		String person() {
			return Handlers.ran();
		}

	}

	@RestController
	static class Renamed {

		@GetMapping({ "/people/{personId}/{part}", "/teams/{number:\\d+}/{*more}" })
		String person() {
			return Handlers.ran();
		}

	}

	@RestController
	static class Swapped {

		@GetMapping({ "/people/{part}/{id}", "/teams/{team:\\w+}/{*rest}" })
		String person() {
			return Handlers.ran();
		}

	}

}
