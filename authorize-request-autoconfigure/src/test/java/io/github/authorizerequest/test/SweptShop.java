package io.github.authorizerequest.test;

import java.net.URI;
import java.security.Principal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;

import io.github.authorizerequest.AuthorizeRequest;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

/**
 * Carol owns order 7 with item 70, and Dave owns order 8 with item 80. With
 * {@code shop.faulty}, each check of the owner is left out.
 */
@RestController
@EnableMethodSecurity
class SweptShop {

	final Map<Long, String> orders = new ConcurrentHashMap<>(Map.of(7L, "carol", 8L, "dave"));

	final List<String> writes = new ArrayList<>();

	@Value("${shop.faulty:}")
	private List<String> faulty;

	@Bean
	SecurityFilterChain chain(HttpSecurity http) {
		return http.formLogin(Customizer.withDefaults())
			.authorizeHttpRequests((urls) -> urls.requestMatchers("/open/**").permitAll().anyRequest().authenticated())
			.build();
	}

	@Bean
	Rules shopRules() {
		return new Rules(this);
	}

	@GetMapping("/handler/{orderId}")
	String inHandler(@PathVariable long orderId, Principal caller) {
		if (!owns("handler", orderId, caller.getName())) {
			throw new ResponseStatusException(HttpStatus.NOT_FOUND);
		}
		return "the secret order";
	}

	@GetMapping("/service")
	Callable<String> inService(Long orderId, Principal caller) {
		return () -> load("service", orderId, caller);
	}

	@AuthorizeRequest("@shopRules.owns(#orderId, authentication.name)")
	@GetMapping("/rule/{orderId}")
	String inRule(@PathVariable long orderId) {
		return "order";
	}

	// The caller's own order passes the check, and the item is somebody else's.
	@GetMapping("/mine/items/{itemId}")
	String child(@PathVariable long itemId, Principal caller) {
		return load("child", itemId / 10, caller);
	}

	@PostMapping(path = "/orders/{orderId}/pay", consumes = "application/vnd.shop+json", headers = "X-Mode=live")
	ResponseEntity<Void> pay(@PathVariable long orderId, @RequestBody Map<String, Object> body, Principal caller) {
		load("pay", orderId, caller);
		this.writes.add("pay " + caller.getName());
		return ResponseEntity.status(HttpStatus.FOUND).location(URI.create("/receipts/" + this.writes.size())).build();
	}

	@DeleteMapping("/orders/{orderId}")
	void delete(@PathVariable long orderId, Principal caller) {
		load("delete", orderId, caller);
		this.writes.add("delete " + caller.getName());
		this.orders.remove(orderId);
	}

	@DeleteMapping("/orders/{orderId}/items/{itemId}")
	void deleteItem(@PathVariable long orderId, Principal caller) {
		load("deleteItem", orderId, caller);
		this.writes.add("deleteItem " + caller.getName());
	}

	@GetMapping("/orders")
	String list(@RequestParam(defaultValue = "0") int page) {
		return "orders";
	}

	private String load(String check, long orderId, Principal caller) {
		if (!this.orders.containsKey(orderId)) {
			throw new ResponseStatusException(HttpStatus.NOT_FOUND);
		}
		if (!owns(check, orderId, caller.getName())) {
			throw new AccessDeniedException("not yours");
		}
		return "order";
	}

	boolean owns(String check, long orderId, String caller) {
		return this.faulty.contains(check) || caller.equals(this.orders.get(orderId));
	}

	public record Rules(SweptShop shop) {

		public boolean owns(long orderId, String caller) {
			return this.shop.owns("rule", orderId, caller);
		}

	}

}
