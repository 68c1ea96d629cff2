package com.example.shop;

import io.github.authorizerequest.AuthorizeRequest;
import tools.jackson.core.JsonGenerator;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;

import org.springframework.boot.jackson.JacksonComponent;
import org.springframework.cloud.openfeign.EnableFeignClients;
import org.springframework.cloud.openfeign.FeignClient;
import org.springframework.core.convert.converter.Converter;
import org.springframework.stereotype.Component;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/**
 * A converter and a serializer that need an OpenFeign client. The client starts a child
 * context while they are being created. It is never called.
 */
@RestController
@EnableFeignClients(clients = Directory.Client.class)
class Directory {

	@AuthorizeRequest("permitAll")
	@GetMapping("/user")
	String user(@RequestParam UserId id) {
		return "ran for " + id.text();
	}

	@AuthorizeRequest("hasRole('MANAGER')")
	@GetMapping("/user.json")
	UserId json() {
		return new UserId("7");
	}

	record UserId(String text) {
	}

	@FeignClient(name = "directory", url = "http://127.0.0.1:${server.port}")
	interface Client {

		@GetMapping("/user")
		String user();

	}

	@Component
	static class UserIdConverter implements Converter<String, UserId> {

		UserIdConverter(Client client) {
		}

		@Override
		public UserId convert(String id) {
			return new UserId("user-" + id);
		}

	}

	@JacksonComponent
	static class UserIdSerializer extends ValueSerializer<UserId> {

		UserIdSerializer(Client client) {
		}

		@Override
		public void serialize(UserId id, JsonGenerator json, SerializationContext context) {
			json.writeString("serialized-" + id.text());
		}

	}

}
