"""Short ways to look into a store."""


def rows(store, query, parameters=None):
    return list(zip(*(column.to_pylist() for column in store.sql(query, parameters).columns), strict=True))


def one(table):
    (row,) = table.to_pylist()
    return row
