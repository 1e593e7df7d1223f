"""Pictures and pages. Each problem draws its own charts; nothing here knows one."""
