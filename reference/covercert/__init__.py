"""covercert"""
