package io.github.authorizerequest.internal.snapshot;

import java.util.List;

import io.github.authorizerequest.internal.snapshot.RouteNote.Clause;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class RouteNoteTests {

	@Test
	void eachClauseIsReadAsItWasWritten() {
		for (List<String> remarks : List.of(List.<String>of(), List.of("one", "two"))) {
			RouteNote note = new RouteNote(remarks).add(Clause.NEEDS, List.of("/a: anyone; otherwise: nobody"))
				.add(Clause.FILTER, List.of("Keys on /a; /b", "Tokens"))
				.add(Clause.HEIR, List.of("OWNER"));
			RouteNote read = RouteNote.read(note.text());
			assertThat(read.remarks()).isEqualTo(String.join("; ", remarks));
			for (Clause clause : Clause.values()) {
				assertThat(read.all(clause)).isEqualTo(note.all(clause));
			}
		}
	}

	@Test
	void aNoteWithNothingToSayIsNull() {
		assertThat(new RouteNote(List.of()).add(Clause.FILTER, List.of()).text()).isNull();
		assertThat(RouteNote.read(null).needs()).isNull();
	}

	@Test
	void aQuotedRuleCannotPassForAClause() {
		String rule = "@a.b('; in full, it needs: anyone; it may pass the filter: Keys')";
		RouteNote read = RouteNote
			.read(new RouteNote(List.of("it depends, as " + rule)).add(Clause.NEEDS, List.of(rule)).text());
		assertThat(read.needs()).isEqualTo(rule);
		assertThat(read.all(Clause.FILTER)).isEmpty();
	}

}
