package org.pathproof.net;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class LogBudgetTest {
  @Test
  void aFloodIsCountedRatherThanLogged() {
    List<String> lines = new ArrayList<>();
    AtomicLong nanos = new AtomicLong();
    LogBudget budget = new LogBudget(lines::add, nanos::get);
    for (int i = 0; i < LogBudget.LINES_A_MINUTE + 990; i++) {
      budget.write("refused");
    }
    assertThat(lines).hasSize(LogBudget.LINES_A_MINUTE);
    nanos.set(TimeUnit.MINUTES.toNanos(1));
    budget.write("refused");
    assertThat(lines).last().isEqualTo("refused (990 similar lines were left out)");
  }
}
