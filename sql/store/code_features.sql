-- The upgrade to format 4. {columns} are the features that become codes.
insert into phrasal_store.feature_codes
select row_number() over (order by text), text
from (select distinct unnest(system.main.list_value({columns})) as text from phrasal_store.own_features)
where text is not null;

insert into phrasal_store.coded_features by name
select own_features.* replace ({as_codes})
from phrasal_store.own_features, (select system.main.list(text order by code) as texts from phrasal_store.feature_codes);

drop table phrasal_store.own_features
