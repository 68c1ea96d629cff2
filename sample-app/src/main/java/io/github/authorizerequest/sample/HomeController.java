package io.github.authorizerequest.sample;

import io.github.authorizerequest.AuthorizeRequest;

import org.springframework.security.web.csrf.CsrfToken;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ResponseBody;

@Controller
@AuthorizeRequest("permitAll")
class HomeController {

	@GetMapping("/")
	String home() {
		return "home";
	}

	@GetMapping("/login")
	String login() {
		return "login";
	}

	@GetMapping("/csrf")
	@ResponseBody
	String csrf(CsrfToken token) {
		return token.getToken();
	}

}
