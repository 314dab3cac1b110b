select label, category from {table} where not is_word group by label, category order by count(*) desc, label
