package org.pathproof.api.metrics;

import com.sun.management.UnixOperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryUsage;

/** The JVM's own figures, under the names that Prometheus's Java client gives them. */
final class ProcessMetrics {
  private ProcessMetrics() {}

  static void write(Exposition out) {
    MemoryUsage heap = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage();
    out.with("area", "heap")
        .add("jvm_memory_used_bytes", "Memory in use, garbage included.", heap.getUsed());
    out.with("area", "heap")
        .add("jvm_memory_max_bytes", "The most memory that may be used.", heap.getMax());
    out.add(
        "jvm_threads_current",
        "Live threads.",
        ManagementFactory.getThreadMXBean().getThreadCount());
    out.add(
        "process_start_time_seconds",
        "When the process started.",
        ManagementFactory.getRuntimeMXBean().getStartTime() / 1e3);
    if (ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean system) {
      out.add("process_cpu_seconds_total", "CPU time used.", system.getProcessCpuTime() / 1e9);
      out.add("process_open_fds", "Open file descriptors.", system.getOpenFileDescriptorCount());
      out.add(
          "process_max_fds", "The limit on file descriptors.", system.getMaxFileDescriptorCount());
    }
  }
}
