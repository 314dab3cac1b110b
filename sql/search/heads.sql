select written.*, coalesce(heads.head = written.node, true) as is_head
from {nodes} as written
left join (
    select sentence, node, children[coalesce(heir::integer, 1)] as head
    from families
    left join (select {rules} as rule, {heirs} as heir) using (rule)
) as heads on heads.sentence = written.sentence and heads.node = written.parent
