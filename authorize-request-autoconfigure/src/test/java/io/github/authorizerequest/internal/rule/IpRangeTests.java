package io.github.authorizerequest.internal.rule;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

class IpRangeTests {

	@ParameterizedTest
	@ValueSource(strings = { "", "1.2.3", "1.2.3.", ".1.2.3", "1..2.3", "1.2.3.4.5", "1.2.3.256", "1.2.3.a", "1.2.3.-",
			"1.2.3.4/", "1.2.3.4/-1", "::1/129", ":::", "host:80", "cafe" })
	void refusesWhatIsNoAddress(String text) {
		assertThat(IpRange.parse(text)).isNull();
	}

	@ParameterizedTest
	@CsvSource({ "255.0.9.255,255.0.9.255,true", "10.0.0.0/31,10.0.0.1,true", "10.0.0.0/31,10.0.0.2,false",
			"0.0.0.0/0,::1,false", "::/0,1.2.3.4,false", "::1,0:0:0:0:0:0:0:1,true", "::1/128,[::1],true",
			"10.0.0.0/8,::ffff:10.1.1.1,true", "10.0.0.0/8,138.0.0.0,false" })
	void comparesTheLeadingBits(String range, String address, boolean contained) {
		assertThat(IpRange.parse(range).contains(address)).isEqualTo(contained);
	}

	@Test
	void aCallerWithoutAnAddressIsNeitherInsideNorOutside() {
		assertThatIllegalArgumentException().isThrownBy(() -> IpRange.parse("::1").contains("unknown"));
		assertThatIllegalArgumentException().isThrownBy(() -> IpRange.parse("::1").contains(null));
	}

}
