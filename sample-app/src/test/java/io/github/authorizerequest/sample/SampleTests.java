package io.github.authorizerequest.sample;

import java.net.CookieManager;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.stream.Stream;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.web.server.LocalServerPort;
import org.springframework.http.HttpHeaders;
import org.springframework.util.StringUtils;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

@SpringBootTest(webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT)
class SampleTests {

	private static final List<String> ROLES = List.of("user", "manager", "admin");

	private final HttpClient client = HttpClient.newBuilder().cookieHandler(new CookieManager()).build();

	@LocalServerPort
	private int port;

	static Stream<Arguments> cells() {
		return Stream.of("url", "annotation", "service")
			.flatMap((way) -> ROLES.stream()
				.flatMap((role) -> Stream.of(null, "user", "manager", "admin")
					.map((caller) -> arguments(way, role, caller))));
	}

	@ParameterizedTest
	@MethodSource("cells")
	void eachCellOfTheGridAnswersEachCaller(String way, String role, String caller) throws Exception {
		HttpResponse<String> response = send(caller, request("/" + way + "/" + role));
		int expected = (caller == null) ? 401 : ((ROLES.indexOf(caller) >= ROLES.indexOf(role)) ? 200 : 403);
		assertThat(response.statusCode()).isEqualTo(expected);
		assertThat(response.body().contains("You are in")).isEqualTo(expected == 200);
	}

	@ParameterizedTest
	@CsvSource({ "/,,200", "/style.css,,200", "/second/reports,manager,200", "/second/reports,user,403",
			"/second/reports,,401", "/orders/1,user,200", "/orders/2,user,403", "/orders/2,admin,200",
			"/orders/99,admin,404", "/orders/x,user,400", "/actuator/accessrules,admin,200",
			"/actuator/accessrules,manager,403", "/second/actuator/accessrules,user,404",
			"/second/url/admin,user,404" })
	void otherPagesAnswerAsTheHomePageSays(String path, String caller, int status) throws Exception {
		assertThat(send(caller, request(path)).statusCode()).isEqualTo(status);
	}

	@ParameterizedTest
	@CsvSource({ "manager,1,true,201", "manager,0,true,400", "user,0,true,403", "user,1,true,403",
			"manager,1,false,403" })
	void anOrderNeedsATokenThenTheRoleThenAValidBody(String caller, int quantity, boolean withToken, int status,
			@Autowired Orders orders) throws Exception {
		long next = orders.add("admin", "Marker", 1).id() + 1;
		String token = withToken ? send(null, request("/csrf")).body() : "none";
		HttpRequest.Builder post = request("/orders").headers("X-CSRF-TOKEN", token, "Content-Type", "application/json")
			.POST(HttpRequest.BodyPublishers.ofString("{\"item\": \"Pen\", \"quantity\": " + quantity + "}"));
		assertThat(send(caller, post).statusCode()).isEqualTo(status);
		assertThat(orders.find(next).isPresent()).isEqualTo(status == 201);
	}

	@ParameterizedTest
	@CsvSource({ "user,user,200", "user,manager,403", ",user,401" })
	void aNoteIsSignedByItsOwnerAlone(String caller, String owner, int status) throws Exception {
		HttpRequest.Builder post = request("/notes")
			.headers("X-CSRF-TOKEN", send(null, request("/csrf")).body(), "Content-Type", "application/json")
			.POST(HttpRequest.BodyPublishers.ofString("{\"owner\": \"" + owner + "\", \"text\": \"Hello\"}"));
		HttpResponse<String> response = send(caller, post);
		assertThat(response.statusCode()).isEqualTo(status);
		assertThat(response.body().contains("Hello")).isEqualTo(status == 200);
	}

	@ParameterizedTest
	@CsvSource({ "/accounts/user,user,200", "/accounts/user,admin,403", "/accounts/anonymousUser,,401",
			"/accounts/manager/budget,manager,200", "/accounts/manager/budget,admin,403",
			"/accounts/user/budget,user,403" })
	void anAccountIsItsOwnersAloneWhateverRuleAHandlerAdds(String path, String caller, int status) throws Exception {
		HttpResponse<String> response = send(caller, request(path));
		assertThat(response.statusCode()).isEqualTo(status);
		assertThat(response.body().contains("\"account\":")).isEqualTo(status == 200);
	}

	@ParameterizedTest
	@CsvSource({ ",0,false", "user,3,false", "manager,6,true", "admin,10,true" })
	void theHomePageMarksTheLinksThatTheCallerCanFollow(String caller, int open, boolean forManagers) throws Exception {
		String home = send(caller, request("/")).body();
		assertThat(StringUtils.countOccurrencesOf(home, "open to you")).isEqualTo(open);
		assertThat(home.contains("for-managers")).isEqualTo(forManagers);
	}

	@ParameterizedTest
	@CsvSource({ "/logout,false", "/logout,true", "/login,false", "/login,true" })
	void aFormWithAStaleTokenIsSaidToHaveExpired(String path, boolean withSession) throws Exception {
		if (withSession) {
			send(null, request("/csrf"));
		}
		HttpRequest.Builder post = page(path).header("Content-Type", "application/x-www-form-urlencoded")
			.POST(HttpRequest.BodyPublishers.ofString("username=admin&password=password&_csrf=stale"));
		HttpResponse<String> response = send(null, post);
		assertThat(response.statusCode()).isEqualTo(403);
		assertThat(response.body()).contains("This form has expired").doesNotContain("higher role");
		assertThat(send(null, request("/annotation/user")).statusCode()).isEqualTo(401);
	}

	@ParameterizedTest
	@ValueSource(strings = { "/url/admin", "/annotation/admin", "/service/admin" })
	void aMissingRoleIsNotCalledAnExpiredForm(String path) throws Exception {
		assertThat(send("user", page(path)).body()).contains("higher role").doesNotContain("expired");
	}

	@ParameterizedTest
	@CsvSource({ "/nowhere,404,There is no such page", "/second/nowhere,404,There is no such page",
			"/orders/x,400,Bad Request", "/notes,405,Method Not Allowed" })
	void anErrorGetsAPageOfTheSamplesOwn(String path, int status, String heading) throws Exception {
		HttpResponse<String> response = send("user", page(path));
		assertThat(response.statusCode()).isEqualTo(status);
		assertThat(response.body()).contains("<h1>" + heading, "Back to the grid").doesNotContain("Whitelabel");
	}

	private HttpRequest.Builder page(String path) {
		return request(path).setHeader("Accept", "text/html");
	}

	private HttpRequest.Builder request(String path) {
		return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + this.port + path)).header("Accept", "*/*");
	}

	private HttpResponse<String> send(String caller, HttpRequest.Builder request) throws Exception {
		if (caller != null) {
			request.header("Authorization", "Basic " + HttpHeaders.encodeBasicAuth(caller, "password", null));
		}
		return this.client.send(request.build(), HttpResponse.BodyHandlers.ofString());
	}

}
