package org.pathproof.api.metrics;

import com.sun.management.UnixOperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryUsage;

/** The JVM's own figures, under the names that Prometheus's Java client gives them. */
final class ProcessMetrics {
  private ProcessMetrics() {}

  static void write(Exposition out) {
    MemoryUsage heap = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage();
    out.gauge("jvm_memory_used_bytes", "Memory in use, garbage included.")
        .add((double) heap.getUsed(), "area", "heap");
    out.gauge("jvm_memory_max_bytes", "The most memory that may be used.")
        .add((double) heap.getMax(), "area", "heap");
    out.gauge("jvm_threads_current", "Live threads.")
        .add(ManagementFactory.getThreadMXBean().getThreadCount());
    out.gauge("process_start_time_seconds", "When the process started.")
        .add(ManagementFactory.getRuntimeMXBean().getStartTime() / 1e3);
    if (ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean system) {
      out.counter("process_cpu_seconds_total", "CPU time used.")
          .add(system.getProcessCpuTime() / 1e9);
      out.gauge("process_open_fds", "Open file descriptors.")
          .add((double) system.getOpenFileDescriptorCount());
      out.gauge("process_max_fds", "The limit on file descriptors.")
          .add((double) system.getMaxFileDescriptorCount());
    }
  }
}
