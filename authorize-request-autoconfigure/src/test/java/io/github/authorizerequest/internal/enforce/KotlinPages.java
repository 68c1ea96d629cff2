package io.github.authorizerequest.internal.enforce;

import io.github.authorizerequest.AuthorizeRequest;
import io.github.authorizerequest.support.Handlers;

import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/**
 * Stands for a Kotlin class with {@code fun page(name: String, size: Int = 20): String}.
 * The metadata is what Kotlin's compiler writes for it, which spares the build that
 * compiler.
 */
@kotlin.Metadata(mv = { 2, 2, 0 }, k = 1, xi = 48,
		d1 = "\0\32\n\2\30\2\n\2\20\0\n\2\b\3\n\2\20\16\n\2\b\2\n\2\20\b\n\0\30\0002\0020\1B\7\242\6\4\b\2\20\3"
				+ "J\30\20\4\32\0020\0052\6\20\6\32\0020\0052\b\b\2\20\7\32\0020\b\250\6\t",
		d2 = { "Lio/github/authorizerequest/internal/enforce/KotlinPages;", "", "<init>", "()V", "page", "", "name",
				"size", "", "test" })
@RestController
public class KotlinPages {

	@AuthorizeRequest("${rule}")
	@GetMapping("/page")
	public String page(@RequestParam String name, @RequestParam int size) {
		return Handlers.ran();
	}

}
