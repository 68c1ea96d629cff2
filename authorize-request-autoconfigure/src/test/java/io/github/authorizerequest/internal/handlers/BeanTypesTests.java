package io.github.authorizerequest.internal.handlers;

import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

import net.bytebuddy.ByteBuddy;
import net.bytebuddy.dynamic.TargetType;
import org.junit.jupiter.api.Test;

import org.springframework.aop.TargetSource;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.core.MethodParameter;
import org.springframework.data.domain.Pageable;
import org.springframework.ui.ModelMap;

import static org.assertj.core.api.Assertions.assertThat;

class BeanTypesTests {

	@Test
	void aClassOfSpringsSamplesMayBeAForm() {
		Class<?> owner = new ByteBuddy().makeInterface()
			.name("org.springframework.samples.petclinic.Owner")
			.defineMethod("save", void.class, Modifier.PUBLIC)
			.withParameters(TargetType.class, ModelMap.class, Pageable.class)
			.withoutCode()
			.make()
			.load(getClass().getClassLoader())
			.getLoaded();
		assertThat(Stream.of(0, 1, 2).map((i) -> FormFields.isForm(new MethodParameter(owner.getMethods()[0], i))))
			.containsExactly(true, false, false);
	}

	@Test
	void aTargetThatIsLentIsGivenBack() {
		List<Object> pool = new ArrayList<>(List.of(new BitSet()));
		Object proxy = ProxyFactory.getProxy(Cloneable.class, new TargetSource() {
			@Override
			public Class<?> getTargetClass() {
				return Cloneable.class;
			}

			@Override
			public Object getTarget() {
				return pool.remove(0);
			}

			@Override
			public void releaseTarget(Object target) {
				pool.add(target);
			}
		});
		assertThat(ServingClass.now(proxy)).isEqualTo(new ServingClass(BitSet.class, ServingClass.Known.BY_REQUEST));
		assertThat(pool).hasSize(1);
	}

}
