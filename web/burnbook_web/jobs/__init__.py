"""Long requests, answered by worker processes so that the server itself stays quick.

A worker holds a site like the server's, and is given the request again once it has been admitted.
So a view needs no code of its own to be a job: it is only listed in `routing`.
"""
