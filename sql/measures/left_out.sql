case when part = 'heading' and not {by_part} then 'heading' when status not in ('parsed', 'corrected') then 'fallback' end
